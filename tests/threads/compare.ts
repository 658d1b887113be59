import { join } from 'node:path';
import { expect } from 'vitest';
import { buildNative, toBitcode } from '../support/clang.ts';
import { onAllTargets, type Programs, runAll, runCommand, translate } from '../support/programs.ts';

export const programPath = (name: string): string => join(import.meta.dirname, 'programs', name);

export interface Built {
  programs: Programs;
  native: string;
}

export async function buildBoth(name: string, level = '-O2', debug = false): Promise<Built> {
  const [source, flags] = [programPath(name), [level, '-w']];
  const [programs, native] = await Promise.all([
    toBitcode(source, flags).then((module) => translate([module], { libc: true, debug })),
    buildNative([source], [...flags, '-latomic']),
  ]);
  return { programs, native };
}

export async function expectSameEachTime({ programs, native }: Built, times: number): Promise<void> {
  const expected = await runCommand([native]);
  expect(expected).toMatchObject({ code: 0, stdout: expect.stringContaining(' = ') });
  for (let time = 0; time < times; time++) expect(await runAll(programs)).toEqual(onAllTargets(expected));
}
