// A plug-in is linked into the program under names of its own. These are the names, and what a module is told of them.

export interface Isolation {
  /** The plug-in's, in hex. */
  id: string;
  /** What the module's symbols are linked as. One that is not listed is the program's, or built in. */
  names: [name: string, linkedAs: string][];
  /** Variables for which another module's definition stands, and which reopening must therefore leave alone. */
  shared: string[];
}

export const ID_DIGITS = 12;

/** A suffix, so that a C++ name still reads as one. */
export const isolatedName = (name: string, id: string): string => `${name}.dl.${id}`;
export const withPlainNames = (text: string): string =>
  text.replace(/ ?\(\.dl\.[0-9a-f]{12}\)|\.dl\.[0-9a-f]{12}/g, '');

export const isolatedSection = (name: string, id: string): string => `${name}_${id}`;
/** Lists the plug-in's constructors and destructors, as `Record` in runtime/libc/loader/library.h. */
export const recordSection = (id: string): string => isolatedSection('ne_library', id);
export const STEPS = { reset: 0, construct: 1, destroy: 2 } as const;

/** A program that refers to one of these gets a table of its libraries. */
export const LOADER_ENTRIES: string[] = ['dlopen', 'dlsym', 'dlvsym'];
