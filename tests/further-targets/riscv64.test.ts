import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildNative, toBitcode } from '../support/clang.ts';
import { run, runCommand, translate } from '../support/programs.ts';

test('what is written for riscv64 alone does as a native build does', async () => {
  const source = join(import.meta.dirname, 'riscv64.c');
  const options = { libc: true, filesystem: true, targets: ['riscv64'] };
  const { riscv64 } = await translate([await toBitcode(source, ['-O2'])], options);
  const expected = await runCommand([await buildNative([source], ['-O2'])]);
  expect(expected).toMatchObject({ code: 0, stdout: expect.stringMatching(/ 7\nmemory.*\n0 -1 2\n$/s) });
  expect(await run('riscv64', riscv64)).toEqual(expected);
});
