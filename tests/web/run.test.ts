import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { programPath } from '../runtime/fixtures.ts';
import { needs } from '../service/stand-in-compiler.ts';
import { toBitcode } from '../support/clang.ts';
import { pack } from '../support/pack.ts';
import { runCommand } from '../support/programs.ts';
import { startService } from '../support/service.ts';
import { lua } from '../support/third-party.ts';
import { card, chooseFile, PLAIN_HOST, press } from './chromium.ts';
import { textOf, useChromium } from './visit.ts';

const visit = useChromium();
const LIBC = 'name: libc, major: 1';
const script = (name) => join(import.meta.dirname, '../real-programs/lua', name);

let service = null;
let luaLink = '';
let hostLink = '';

async function linkTo(bytes) {
  const record = await (await service.upload(bytes)).json();
  expect(record).toMatchObject({ status: 'ready' });
  return `${service.url}/#/build/${record.hash}`;
}

beforeAll(async () => {
  service = await startService({}, 'lua');
  const files = {
    ...needs(LIBC, 'name: ne_filesystem, major: 1'),
    'files.lua': readFileSync(script('files.lua')),
    'données/é.txt': 'common',
    '_platform_specific/wasm/which.txt': 'for wasm',
  };
  const host = await toBitcode(join(import.meta.dirname, 'programs/host.c'), ['-O1']);
  [luaLink, hostLink] = await Promise.all([pack(await lua.modules(), files), pack([host], needs(LIBC))].map(linkTo));
});
afterAll(() => service?.close());

const status = (page) => card(page, 'Run').getByRole('status');
const screen = (page) => page.getByRole('log');

async function start(page, args, input = '') {
  await page.getByLabel('Arguments').fill(args);
  await page.getByLabel('Input').fill(input);
  await press(page, 'Run');
}

async function run(page, args, input = '') {
  await start(page, args, input);
  await textOf(status(page)).toMatch(/^(Exited|Crashed|Not started|This browser)/);
  return {
    status: (await status(page).innerText()).replace(/ after .*/, ''),
    output: await screen(page).textContent(),
  };
}

const success = (output) => ({ status: 'Exited with code 0', output });

async function type(page, line) {
  await textOf(status(page)).toBe('Waiting for input');
  await page.keyboard.type(line);
  await page.keyboard.press('Enter');
}

test('hello world goes from a chosen file to its output', async () => {
  const page = await visit(service.url);
  await chooseFile(page, 'main.ne', pack([await toBitcode(join(import.meta.dirname, '../../examples/main.c'))]));
  expect(await run(page, '')).toEqual(success('Hello world!\n'));
});

test('Lua does what a native build does, with pcall, coroutines, files and input', async () => {
  const page = await visit(luaLink);
  const [native, env] = [[await lua.native()], { TZ: 'UTC0' }];
  const input = 'a line\n0x10\n';
  const files = await runCommand(native, { args: [script('files.lua'), 'an argument'], stdin: input, env });
  expect(await run(page, 'files.lua "an argument"', input)).toEqual(success(files.stdout + files.stderr));

  const source = readFileSync(script('language.lua'), 'utf8');
  const language = await runCommand(native, { args: ['-'], stdin: source, env });
  expect(language.stdout).toContain('333833500');
  expect((await run(page, '-', source)).status).toBe('Exited with code 3');
  expect((await page.locator('.stdout').allTextContents()).join('')).toBe(language.stdout);

  const reading = `for _, name in ipairs(arg) do print(io.open(name):read('a')) end`;
  expect(await run(page, '- données/é.txt which.txt', reading)).toEqual(success('common\nfor wasm\n'));
});

test('a program can be typed to as it runs, and its output stays text', async () => {
  const page = await visit(luaLink);
  await start(page, '');
  await type(page, 'io.write("<b>\\27[1m\\xC3") io.flush() print("\\xA9</b>", 6 * 7)');
  await textOf(screen(page)).toContain('<b>é</b>\t42\n');
  await type(page, 'error("oh")');
  await textOf(page.locator('.stderr').first()).toContain('stdin:1: oh');
  await press(page, 'End input');
  await textOf(status(page)).toMatch(/^Exited with code 0/);
  expect(await page.locator('main b').count()).toBe(0);
});

test('output is live and bounded, and Stop or leaving ends an endless program', async () => {
  const page = await visit(luaLink);
  const hasEnded = () => expect.poll(() => page.workers().length, { timeout: 30_000 }).toBe(0);
  await start(page, '-', 'for i = 1, 5000 do print(i) end while true do end');
  await textOf(screen(page)).toMatch(/^Earlier output was dropped.\n3000?1?\n.*\n5000\n$/s);
  await press(page, 'Stop');
  await textOf(status(page)).toBe('Stopped');
  await textOf(page.locator(':focus')).toBe('Run');
  await hasEnded();

  for (const flood of ['io.write(("x"):rep(1 << 20))', 'print("x") io.stderr:write("x")']) {
    await start(page, '-', `while true do ${flood} end`);
    await textOf(screen(page)).toMatch(/^Earlier output was dropped.\s+x/);
    expect((await screen(page).textContent()).length).toBeLessThan(101_000);
  }
  await page.getByRole('link', { name: 'Packages' }).click();
  await textOf(page.locator('h1')).toBe('Packages');
  await hasEnded();
});

test('the file system passes the runtime’s own test of every operation', async () => {
  const page = await visit(await linkTo(pack([await toBitcode(programPath('files.c'), ['-O1'])])));
  expect(await run(page, '')).toEqual(success('ok\n'));
});

test('a program can sleep, poll, list a large folder, fill its disk and crash', async () => {
  const page = await visit(hostLink);
  await start(page, 'wait');
  await textOf(screen(page)).toBe('slept=1 dated=1 random=1\nterminal=1 got=0\n');
  await type(page, 'x');
  await textOf(screen(page)).toMatch(/x\nfirst=x\n$/);
  expect(await run(page, 'list')).toEqual(success(`sum=${(499 * 500) / 2}\n`));
  expect(await run(page, 'fill')).toEqual(success('255 MiB: No space left on device\n'.repeat(2)));
  expect((await run(page, 'trap')).status).toBe('Crashed: unreachable');
});

test('a program’s threads go on while one of them waits for a typed line', async () => {
  const module = await toBitcode(join(import.meta.dirname, 'programs/threads.c'), ['-O1']);
  const page = await visit(await linkTo(pack([module], needs(LIBC))));
  await start(page, '');
  await textOf(screen(page)).toBe('slept\njoined\n');
  await type(page, 'x');
  await textOf(status(page)).toMatch(/^Exited with code 0/);
  await textOf(screen(page)).toBe('slept\njoined\nx\nread x\n');
});

test('on plain HTTP, with no shared memory or Web Crypto, a program runs only if its digest matches', async () => {
  const expected = /Cross-Origin-Opener-Policy|integrity|SRI/;
  const page = await visit(hostLink.replace('127.0.0.1', PLAIN_HOST), { expected, permissions: [] });
  expect(await page.evaluate(() => isSecureContext)).toBe(false);
  await press(page, 'Copy link');
  await textOf(page.locator('#announcer')).toMatch(/^Copied/);
  expect(await run(page, 'wait', 'y')).toEqual(success('slept=1 dated=1 random=1\nterminal=0 got=1\nfirst=y\n'));

  const other = await service.download(`/artifact/${luaLink.slice(-64)}/wasm.zip`);
  await page.route('**/wasm.zip', (route) => route.fulfill({ body: Buffer.from(other) }));
  expect(await run(page, '-v')).toEqual({ status: 'Not started', output: '' });
  await textOf(page.getByRole('alert')).toContain('does not match its digest');
});
