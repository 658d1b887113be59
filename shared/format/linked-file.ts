// What the linker makes. A program is its translation for this machine, and a shared library is an ELF file with no code.
// Each carries its bitcode in a section, which copying, `install` and GNU's `strip` keep.
import { z } from 'zod';
import { readStaticArchive, writeStaticArchive } from './archive/static-archive.ts';
import { addSection, emptySharedObject, isSharedObject, readSections } from './elf-sections.ts';

/** An installed package. The kit has one of these, as JSON, in place of each of its libraries. */
export interface PackageUse {
  name: string;
  major: number;
  /** The folder that it is installed in. */
  project: string;
}

export interface Linked {
  /** In link order. A shared library is one module, named by its soname, and then those that it was linked against. */
  modules: { name: string; bytes: Uint8Array }[];
  packages: PackageUse[];
}

const SECTION = '.ne';
const indexSchema = z.object({
  packages: z.array(z.object({ name: z.string(), major: z.number(), project: z.string() })).max(200),
});

/** Without a `program`, it makes a shared library. */
export function writeLinked({ modules, packages }: Linked, program = emptySharedObject()): Uint8Array {
  const index = { name: 'index.json', bytes: Buffer.from(JSON.stringify({ formatVersion: 1, packages })) };
  return addSection(program, SECTION, writeStaticArchive([index, ...modules]));
}

/** The file may be an upload's. */
export function readLinked(file: Uint8Array): (Linked & { isLibrary: boolean }) | undefined {
  const section = readSections(file)?.find(({ name }) => name === SECTION);
  const [index, ...members] = (section && readStaticArchive(section.bytes)) ?? [];
  if (index?.name !== 'index.json' || !index.bytes) return undefined;
  const modules = members.flatMap(({ name, bytes }) => (bytes ? [{ name, bytes }] : []));
  try {
    const { packages } = indexSchema.parse(JSON.parse(Buffer.from(index.bytes).toString()));
    return { modules, packages, isLibrary: isSharedObject(file) };
  } catch {
    return undefined;
  }
}

export function readPackageUse(file: Uint8Array): PackageUse | undefined {
  const text = Buffer.from(file.subarray(0, 2 ** 16)).toString();
  return text.startsWith('{"package":') ? JSON.parse(text).package : undefined;
}

export const writePackageUse = (use: PackageUse): string => JSON.stringify({ package: use });
