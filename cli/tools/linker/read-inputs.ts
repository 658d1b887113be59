import { basename } from 'node:path';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { errorDiagnostic, throwIfErrors } from '#shared/errors/ne-error';
import { staticArchiveKind } from '#shared/format/archive/static-archive';
import { memberPath, nativeObject } from '#shared/format/archive/static-libraries';
import { hasNoCode } from '#shared/format/elf-sections';
import { isBitcode, isMachineCode } from '#shared/format/identify';
import { type PackageUse, readLinked, readPackageUse } from '#shared/format/linked-file';
import { quote } from '#shared/format/wording';
import { readInput } from '../../files.ts';
import { libraryMembers } from '../library-file.ts';
import type { LinkInput } from './link-arguments.ts';

export interface InputModule {
  /** What messages call it. */
  path: string;
  /** What the linked file calls it. */
  name: string;
  bytes: Uint8Array;
  /** It is linked only if it is needed. */
  isMember: boolean;
  /** The static library that it comes from. */
  library?: string;
  isShared?: boolean;
}

export interface Inputs {
  modules: InputModule[];
  packages: PackageUse[];
}

/** clang's own objects have random names, which would make every link differ. */
const steadyName = (path: string): string => basename(path).replace(/-[0-9a-f]{6}\.o$/, '.o');

/** Each library once, at its first place, and last the shared libraries that only others name. */
export function readInputs(inputs: LinkInput[]): Inputs {
  const modules: InputModule[] = [];
  const indirect: InputModule[] = [];
  const packages: PackageUse[] = [];
  const problems: Diagnostic[] = [];
  const wholeLibraries = new Set(inputs.flatMap(({ path, whole }) => (whole ? [path] : [])));
  const libraries = new Set<string>();

  for (const { name: file, path, asNeeded } of inputs) {
    if (libraries.has(path)) continue;
    const bytes = readInput(path);
    const [linked, use] = [readLinked(bytes), readPackageUse(bytes)];
    if (isBitcode(bytes)) modules.push({ path: file, name: steadyName(path), bytes, isMember: false });
    else if (staticArchiveKind(bytes)) {
      libraries.add(path);
      const library = { library: path, isMember: !wholeLibraries.has(path) };
      for (const member of libraryMembers(path, bytes, file))
        modules.push({ ...member, ...library, path: memberPath(file, member.name) });
    } else if (linked?.isLibrary) {
      const shared = linked.modules.map((each) => ({ ...each, path: each.name, isMember: asNeeded, isShared: true }));
      modules.push(...shared.slice(0, 1));
      indirect.push(...shared.slice(1));
      packages.push(...linked.packages);
    } else if (use) packages.push(use);
    else if (!isMachineCode(bytes) || linked) {
      problems.push(errorDiagnostic('not_bitcode', `${quote(file)} is no object and no library.`, { file }));
    } else if (!hasNoCode(bytes)) problems.push(nativeObject(file));
  }
  throwIfErrors(problems);

  const all = [...modules, ...indirect];
  const isRepeat = (module: InputModule): boolean =>
    module.isShared === true && all.find(({ isShared, name }) => isShared && name === module.name) !== module;
  return {
    modules: all.filter((module) => !isRepeat(module)),
    packages: [...new Map(packages.map((use) => [use.name, use])).values()],
  };
}
