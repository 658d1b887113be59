import type { CompilerRun } from './run-compiler.ts';

export type Language = 'c' | 'c++' | 'rust';

/** What all the sources of one build are compiled with. */
export interface CompileSettings {
  /** The project's folder, in which compilers run. */
  folder: string;
  libc: boolean;
  optimise: string;
  includes: string[];
  defines: string[];
  clangFlags: string[];
  rustcFlags: string[];
  colour: boolean;
}

/** The command that turns a source, named from the project's folder, into a `.bc` file in `outDir`. */
export type CommandFor = (source: string, language: Language, outDir: string) => CompilerRun;

export function languageOf(path: string): Language | undefined {
  if (path.endsWith('.c')) return 'c';
  if (path.endsWith('.C') || /\.(cc|cpp|cxx|c\+\+)$/i.test(path)) return 'c++';
  return path.endsWith('.rs') ? 'rust' : undefined;
}
