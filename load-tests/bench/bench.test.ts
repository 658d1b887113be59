import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '#tests/support/programs';
import { checkRecord } from './through-service.ts';

test('hello world is built both ways, and its size is within the target', async () => {
  const command = [process.execPath, join(import.meta.dirname, 'main.ts'), '--only=hello,size', '--runs=1', '--json'];
  const { code, stdout, stderr } = await runCommand(command, { env: process.env, timeoutSeconds: 170 });
  expect(code, stderr).toBe(0);
  const [hello, ...sizes] = JSON.parse(stdout).results;
  expect(hello).toMatchObject({ row: 'hello', baseline: { name: 'by hand' }, target: { atLeast: 14 } });
  expect(hello.ratio).toBe(hello.baseline.samples[0] / hello.ours.samples[0]);
  expect(sizes.map(({ met }) => met)).toEqual([true, true, true]);
});

test('a build that a cache answered is not taken for a new one', () => {
  const build = { upload: { modules: [{}, {}] }, record: { cache: { hits: 1, misses: 1 } } };
  expect(() => checkRecord(build)).toThrow('should have had 0 hits and 2 misses');
});
