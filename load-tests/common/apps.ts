// What is uploaded, with what it must print.
import { hash } from 'node:crypto';
import { join } from 'node:path';
import { writeZip } from '#shared/format/zip/write-zip';
import { type Module, toBitcode } from '#tests/support/clang';
import { newStamp, stamped } from './stamp.ts';

export interface App {
  modules: Module[];
  libc: boolean;
  /** It needs the C++ library, which a build by hand must be told. */
  cxx?: boolean;
  args?: string[];
  stdin?: string;
  stdout: string;
}

export interface Upload extends App {
  bytes: Uint8Array;
  hash: string;
}

export interface SmallApps {
  /** An app whose modules are all new. */
  create(modules?: number): SmallApp;
  /** The same app with one module new. */
  change(app: SmallApp): SmallApp;
}

export interface SmallApp extends App {
  stamps: number[];
}

const LIBC_MANIFEST = { path: 'manifest.yaml', bytes: Buffer.from('- dependency:\n    name: libc\n    major: 1\n') };

export const programPath = (name: string): string => join(import.meta.dirname, '../programs', name);

export function pack(app: App): Upload {
  const bytes = writeZip(app.libc ? [LIBC_MANIFEST, ...app.modules] : app.modules);
  return { ...app, bytes, hash: hash('sha256', bytes) };
}

/** As programs/part.h does it. */
function scramble(stamp: number): bigint {
  let value = BigInt(stamp);
  for (let rounds = 1 + (stamp % 16); rounds > 0; rounds--) {
    value = BigInt.asUintN(64, (value ^ (value >> 29n)) * 0x9e3779b97f4a7c15n);
  }
  return value;
}

/** What such an app prints depends on every one of its modules, so a build with another's module is found out. */
export async function smallApps(): Promise<SmallApps> {
  const compile = (name: string): Promise<Module> => toBitcode(programPath(name), ['-O2']);
  const [main, part] = await Promise.all([compile('small-app.c'), compile('part.c')]);
  const moduleAt = (stamp: number, index: number): Module =>
    stamped(index === 0 ? main : { ...part, path: `part-${index}.bc` }, stamp, {
      this_part: `part_${index}`,
      next_part: `part_${index + 1}`,
    });
  const appOf = (stamps: number[], modules: Module[]): SmallApp => {
    const total = stamps.reduce((sum, stamp) => sum + scramble(stamp), 0n);
    return { stamps, modules, libc: false, stdout: `${BigInt.asUintN(64, total)}\n` };
  };
  return {
    create(modules = 1) {
      const stamps = Array.from({ length: modules }, newStamp);
      return appOf(stamps, stamps.map(moduleAt));
    },
    change({ stamps, modules }) {
      const stamp = newStamp();
      const index = stamp % modules.length;
      return appOf(stamps.with(index, stamp), modules.with(index, moduleAt(stamp, index)));
    },
  };
}
