import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { readStaticLibrary, type StaticLibrary } from '#shared/format/archive/static-libraries';
import { hasNoCode } from '#shared/format/elf-sections';
import { readInput } from '../files.ts';

/** The members of a static library on disk, where a thin one's lie beside it. `name` is what messages call it. */
export function libraryMembers(path: string, bytes: Uint8Array, name = path): StaticLibrary['members'] {
  const findFile = (member: string): Uint8Array | undefined => {
    const file = resolve(dirname(realpathSync(path)), member);
    return existsSync(file) ? readInput(file) : undefined;
  };
  return readStaticLibrary({ path: name, bytes }, findFile, hasNoCode).members;
}
