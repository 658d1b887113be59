// The libraries that only programs which throw need.
import { basename } from 'node:path';
import { CXX_LIBRARY } from '#shared/builds/cxx-library';
import type { Definition } from '../model/summary.ts';
import { type ArchiveInputs, type ArchiveTools, archiveIn, bitcodeIn, readSymbols } from './build-archives.ts';
import { buildOnce } from './build-once.ts';
import { digestInputs } from './digest-inputs.ts';
import { LatePart } from './late-part.ts';
import type { LibcLibrary } from './libc-parts.ts';
import { Library } from './library.ts';
import { buildLibstdcxxBitcode, PERSONALITY_SOURCE } from './libstdcxx/build-bitcode.ts';
import { FEW_FACETS } from './libstdcxx/selection.ts';
import { runTool } from './run-tool.ts';
import type { CxxLibrary } from './toolchain.ts';

const RECIPE = ['services/translator/toolchain/libstdcxx', 'services/translator/toolchain/sysroot', PERSONALITY_SOURCE];

/** What calls the program back, and so must stop when that throws. */
const CALLS_BACK = new RegExp(
  ` [TW] (${[
    ...['qsort', 'qsort_r', 'bsearch', 'lfind', 'lsearch', 'tsearch', 'tfind', 'tdelete', 'twalk', 'tdestroy'],
    ...['ftw', 'nftw', 'scandir', 'glob', 'fopencookie', '__call_to_end', 'dlopen'],
  ].join('|')})$`,
);

export interface Late<T> {
  digest: string;
  part: LatePart<T>;
}

export const byName = (definitions: Definition[]): Map<string, Definition> =>
  new Map(definitions.map((definition) => [definition.name, definition]));

/** `passes` is the digest of what turns bitcode into objects. */
export function cxxLibrary(tools: ArchiveTools, llvmVersion: string, passes: string): Late<CxxLibrary> {
  const source = digestInputs(RECIPE, llvmVersion, CXX_LIBRARY.sha256);
  const digest = digestInputs([], source, passes);
  const libraryOf = (name: string, hasFewFacets: boolean): Library =>
    new Library(tools, {
      name,
      digest,
      title: hasFewFacets ? 'the C++ library’s small locale' : 'the C++ library',
      async inputs({ onProgress }) {
        const compile = (outDir: string): Promise<void> =>
          buildLibstdcxxBitcode(tools.llvm.tool('clang'), outDir, onProgress);
        const all = await bitcodeIn(await buildOnce('libstdc++-bitcode', source, compile));
        return { bitcode: all.filter((path) => basename(path).startsWith(FEW_FACETS) === hasFewFacets), unwinds: true };
      },
    });
  const [library, fewFacets] = [libraryOf('libstdc++', false), libraryOf('libstdc++-few-facets', true)];
  const part = new LatePart(async (report) => {
    const dir = await library.build(report);
    await fewFacets.build();
    return { library, fewFacets, symbols: byName(await readSymbols(dir)) };
  });
  return { digest, part };
}

/** Those of libc's modules that call back, lowered for exceptions. They go before libc, which a C program has without. */
export function unwindingLibc(tools: ArchiveTools, libc: LibcLibrary[]): Library {
  const digest = digestInputs([], CALLS_BACK.source, ...libc.map(({ library }) => basename(library.dir)));
  const callingBack = async ({ library: { dir }, bitcode }: LibcLibrary): Promise<string[]> => {
    const listing = await runTool(
      tools.llvm.tool('llvm-nm'),
      ['-A', '-g', '--defined-only', basename(archiveIn(dir, 'x86-64'))],
      dir,
    );
    const members = listing.split('\n').filter((line) => CALLS_BACK.test(line));
    return (await bitcode()).filter((path) => members.some((line) => line.includes(`:${basename(path, '.bc')}.`)));
  };
  const inputs = async (): Promise<ArchiveInputs> => ({
    bitcode: (await Promise.all(libc.map(callingBack))).flat(),
    unwinds: true,
  });
  return new Library(tools, { name: 'libc-unwinding', digest, title: 'libc for exceptions', inputs });
}
