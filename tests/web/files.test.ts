import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { forEachTarget } from '#shared/targets';
import { needs } from '../service/stand-in-compiler.ts';
import { toBitcode } from '../support/clang.ts';
import { pack } from '../support/pack.ts';
import { onAllTargets, run } from '../support/programs.ts';
import { startService } from '../support/service.ts';
import { card, drop, PLAIN_HOST, press } from './chromium.ts';
import { textOf, useChromium } from './visit.ts';

const visit = useChromium();
const SECRET = 'a-secret-of-enough-length';
const BYTES = Buffer.from(Array.from({ length: 150_000 }, (_, at) => at % 251));
const inverted = (bytes) => Buffer.from(bytes.map((byte) => ~byte));

let service = null;
let links = [];

beforeAll(async () => {
  service = await startService({ NE_TOKENS: `ada:${SECRET}` });
  const module = await toBitcode(join(import.meta.dirname, 'programs/copy.c'), ['-O1']);
  const linkTo = async (...more) => {
    const init = { method: 'POST', headers: { authorization: `Bearer ${SECRET}` } };
    const body = pack([module], needs('name: libc, major: 1', ...more));
    const { hash } = await (await service.fetch('/upload?wait=200', { ...init, body })).json();
    return `${service.url}/#/build/${hash}`;
  };
  links = [await linkTo('name: ne_filesystem, major: 1'), await linkTo()];
});
afterAll(() => service?.close());

const status = (page) => card(page, 'Run').getByRole('status');

async function saved(page, label) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, `Save ${label}`)]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

async function give(page, name, bytes) {
  await drop(page, { [name]: bytes });
  await page.getByRole('button', { name: `Remove ${name}` }).waitFor();
}

test('the sample takes one click and no token, and draws what its native programs draw', async () => {
  const page = await visit(service.url);
  await page.getByRole('link', { name: 'Try a sample' }).click();
  await textOf(status(page)).toMatch(/^Exited with code 0/);
  const drawn = await page.getByRole('log').textContent();
  const rows = drawn.trimEnd().split('\n');
  expect(rows[6]).toMatch(/^#{20}/);
  expect(rows.map((row) => row.trim())).toEqual(rows.map((row) => row.trim()).reverse());
  const { hash } = await (await service.fetch('/sample')).json();
  const output = async (target) => (await run(target, await service.download(`/artifact/${hash}/${target}`))).stdout;
  expect(await forEachTarget(output)).toEqual(onAllTargets(drawn));
});

test.each([
  ['with ne_filesystem', 0, '.', 'é 1.bin.out'],
  ['with no permission', 1, '/tmp', '/tmp/é 1.bin.out'],
])('a running program takes a dropped file and gives one back, %s', async (_, link, folder, result) => {
  const page = await visit(links[link]);
  await page.getByLabel('Arguments').fill(folder);
  await press(page, 'Run');
  await textOf(status(page)).toBe('Waiting for input');
  await give(page, 'é 1.bin', BYTES);
  await page.getByLabel('Type a line').fill('é 1.bin');
  await page.keyboard.press('Enter');
  await textOf(page.getByRole('log')).toBe('é 1.bin\n100% done\n');
  await textOf(status(page)).toBe('Waiting for input');
  await press(page, 'Stop');
  const { name, bytes } = await saved(page, result);
  expect([name, bytes.equals(inverted(BYTES))]).toEqual(['é 1.bin.out', true]);
  expect(await page.getByRole('button', { name: /^Save/ }).count()).toBe(2);
});

test('a file can be the input of a filter, whose output is saved byte for byte, also on plain HTTP', async () => {
  const page = await visit(links[1].replace('127.0.0.1', PLAIN_HOST), {
    expected: /Cross-Origin-Opener|insecure/,
    permissions: [],
  });
  await card(page, 'Run').waitFor();
  await give(page, 'in.bin', BYTES);
  await press(page, 'Use as input: in.bin');
  await press(page, 'Run');
  await textOf(status(page)).toMatch(/^Exited with code 0/);
  expect((await saved(page, 'standard output')).bytes.equals(inverted(BYTES))).toBe(true);
});
