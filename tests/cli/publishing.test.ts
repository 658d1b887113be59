import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { problemSchema } from '#shared/errors/diagnostic';
import { pack } from '../support/pack.ts';
import { newUser, type User } from './command.ts';
import { editJson, proxiedService } from './proxy.ts';

const zipOf = (files) => pack([], files);
const returning = (name, value) => `define i32 @${name}() { ret i32 ${value} }`;
const app = (code) => zipOf({ 'main.ll': `define i32 @ne_core_main(i32 %c, ptr %v) { ret i32 ${code} }` });
const AS_ALICE = { headers: { authorization: 'Bearer first' } };

const { service, proxy } = await proxiedService({ NE_TOKENS: 'alice:first,bob:second', NE_ADMINS: 'alice' });
let user: User;
const posts = () => proxy.requests.filter((request) => request.startsWith('POST')).length;
const read = (path) => readFileSync(join(user.folder, path), 'utf8');

beforeEach(() => {
  user = newUser({ NE_URL: proxy.url, NE_TOKEN: 'first' });
});

test('upload needs a token, waits, shows the stages, and sends a file once', async () => {
  user.write({ 'main.ne': app(1) });
  const anonymous = await user.ne(['upload', 'main.ne'], { env: { NE_TOKEN: '' } });
  expect([anonymous.code, anonymous.stderr]).toEqual([4, expect.stringContaining('Set NE_TOKEN')]);
  expect((await user.ne(['upload', 'main.ne'])).stdout).toMatch(/^main.ne is ready\n.*stages.*compile \d+, link \d+/s);
  expect([(await user.json(['upload', 'main.ne'])).status, posts()]).toEqual(['ready', 2]);
  await user.json(['upload', '--force', 'main.ne']);
  expect(posts()).toBe(3);
});

test('a failed build prints the same diagnostics from the service as from check, or problem JSON', async () => {
  const main =
    'declare i32 @absent()\ndefine i32 @ne_core_main(i32 %c, ptr %v) { %r = call i32 @absent()\nret i32 %r }';
  user.write({ 'main.ne': zipOf({ 'main.ll': main }) });
  const failed = await user.ne(['upload', 'main.ne']);
  const stderr = expect.stringMatching(/^main\.ll: error: .*absent.* \[undefined_symbol\]\n {2}hint: /);
  expect(failed).toEqual({ code: 1, stdout: '', stderr });
  expect(await user.ne(['check', 'main.ne'])).toEqual(failed);
  const problem = problemSchema.parse(JSON.parse((await user.ne(['upload', 'main.ne', '--json'])).stdout));
  expect(problem).toMatchObject({
    code: 'build_failed',
    diagnostics: [{ code: 'undefined_symbol', symbol: 'absent' }],
  });
});

test('a library is published, installed, built against, fixed, and yanked', async () => {
  const needsBase = '- dependency: {name: base, major: 2}';
  const library = (value, headers) =>
    zipOf({ 'a.ll': returning('answer', value), 'manifest.yaml': needsBase, ...headers });
  const header = '#include "../base/base.h"\nint answer(void);';
  await service.publish(
    'base_2.0.0.ne',
    zipOf({ 'b.ll': returning('base', 1), 'base.h': 'int base(void);' }),
    AS_ALICE,
  );
  user.write({
    'deep_5.0.0.ne': library(40, { 'deep.h': header, 'old/gone.h': '' }),
    'deep_5.1.0.ne': library(50, { 'deep.h': header }),
    'manifest.yaml': '# mine\r\n',
    'src/main.c': '#include "deep/deep.h"\nint ne_core_main(int c, char **v) { return answer() + base(); }',
  });
  expect((await user.ne(['publish', 'deep_5.0.0.ne'])).stdout).toMatch(/^deep@5.0.0 is published\n/);
  expect([await user.json(['publish', 'deep_5.0.0.ne']), posts()]).toMatchObject([
    { status: 'ready', kind: 'library' },
    1,
  ]);

  await user.json(['install', 'deep@5']);
  expect(read('manifest.yaml')).toBe('# mine\r\n- dependency:\r\n    name: deep\r\n    major: 5\r\n');
  const { hash } = await user.json(['build', 'src/main.c']);
  expect((await user.ne(['run', 'main.ne'])).code).toBe(41);
  const local = await user.json(['translate', 'main.ne', '--bundles']);
  const remote = await (await service.fetch(`/build/${hash}`)).json();
  expect([local.dependencies, local.artifacts.arm64.sha256, local.bundles.wasm.sha256]).toEqual([
    remote.dependencies,
    remote.artifacts.arm64.sha256,
    remote.bundles.wasm.sha256,
  ]);
  const { artifacts } = await user.json(['translate', 'main.ne', '--arch', 'windows', '--arch', 'rv64']);
  expect(Object.keys(artifacts)).toEqual(['windows-x86-64', 'riscv64', 'portable']);
  const bytesAt = (path) => readFileSync(resolve(user.folder, path));
  const saved = await user.json(['fetch', hash, '--arch', 'win64', '-o', 'main.exe']);
  const cached = await user.json(['fetch', 'main.ne', '--arch', 'riscv64']);
  expect([saved, cached].map(({ path }) => bytesAt(path))).toEqual(
    [artifacts['windows-x86-64'], artifacts.riscv64].map(({ path }) => bytesAt(path)),
  );

  await user.json(['publish', 'deep_5.1.0.ne']);
  expect((await user.ne(['run', (await user.json(['refresh', hash])).hash])).code).toBe(51);
  user.write({ 'deep/notes.txt': 'mine' });
  await user.json(['install']);
  const files = readdirSync(join(user.folder, 'deep'), { recursive: true }).filter((path) => path.includes('.'));
  expect(files.sort()).toEqual(['deep.h', 'deep_5.1.0.ne', 'notes.txt']);

  expect((await user.ne(['yank', 'deep@5.1.0'], { env: { NE_TOKEN: 'second' } })).code).toBe(4);
  expect((await user.json(['yank', 'deep@5.1.0'])).yanked).toBe(true);
  expect((await user.json(['install', 'deep'])).installed).toMatchObject([{ version: '5.0.0' }]);
  expect((await user.json(['yank', '--undo', 'deep@5.1.0'])).yanked).toBe(false);
});

test('a tarball is published, and install leaves a folder of the user’s own alone', async () => {
  user.write({
    'package/package.json': '{"name": "@scope/packed", "version": "1.2.3"}',
    'package/lib.ne': zipOf({ 'a.ll': returning('packed', 1) }),
    'package/packed.h': 'theirs',
    'packed/packed.h': 'mine',
  });
  execFileSync('tar', ['czf', 'packed.tgz', 'package'], { cwd: user.folder });
  expect(await user.json(['publish', 'packed.tgz'])).toMatchObject({
    name: 'packed',
    version: '1.2.3',
    status: 'ready',
  });
  expect(await user.ne(['install', 'packed@1'])).toMatchObject({
    code: 6,
    stderr: expect.stringContaining('folder_in_use'),
  });
  expect(await user.ne(['install', 'packed@2'])).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('It has 1.2.3'),
  });
  expect([read('packed/packed.h'), existsSync(join(user.folder, 'manifest.yaml'))]).toEqual(['mine', false]);
});

test('install offers the name nearest to a misspelt one, even if the service lists none', async () => {
  await service.publish('tally_1.0.0.ne', app(4), AS_ALICE);
  const offering = (name) => ({ code: 3, stderr: expect.stringContaining(`hint: Did you mean "${name}"?`) });
  expect(await user.ne(['install', 'talley'])).toMatchObject(offering('tally'));
  proxy.spoil = (reply, { url }) => {
    if (url === '/package') reply.status = 500;
  };
  expect(await user.ne(['install', 'libcc'])).toMatchObject(offering('libc'));
});

test('fetch saves any architecture, take-down withdraws it, and gc then removes it', async () => {
  const { hash } = await (await service.upload(app(2), AS_ALICE)).json();
  await user.json(['fetch', hash, '--arch', 'aarch64', '-o', 'saved/app']);
  expect(readFileSync(join(user.folder, 'saved/app'))).toEqual(
    Buffer.from(await service.download(`/artifact/${hash}/arm64`)),
  );
  await user.json(['take-down', hash]);
  expect((await user.ne(['fetch', hash])).code).toBe(3);

  const gc = (...flags) => user.json(['gc', '--data-dir', service.dataDir, ...flags]);
  const source = expect.arrayContaining([{ key: `sources/${hash}`, size: app(2).length }]);
  expect((await gc()).removed).toEqual([]);
  expect((await gc('--dry-run', '--grace-seconds', '0')).removed).toEqual(source);
  expect((await gc('--grace-seconds', '0')).removed).toEqual(source);
  expect((await gc('--grace-seconds', '0')).removed).toEqual([]);
});

test('text from a service cannot control the terminal', async () => {
  const text = 'a\x1b[2J\x9b\x07\r\u202e\nne-cloud: b';
  user.write({ 'main.ne': app(3) });
  await service.upload(app(3), AS_ALICE);
  const diagnostics = [{ severity: 'warning', code: text, message: text, file: text, symbol: `${text}!`, hint: text }];
  proxy.spoil = (reply) => editJson(reply, (build) => ({ ...build, diagnostics, stubs: [text], permissions: [text] }));
  const outcomes = await Promise.all(
    [['upload'], ['--json', 'upload'], ['run']].map((args) => user.ne([...args, 'main.ne'])),
  );
  expect(outcomes.map(({ code }) => code)).toEqual([0, 0, 126]);
  for (const { stdout, stderr } of outcomes) {
    expect((stdout + stderr).replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    expect(stdout + stderr).not.toMatch(/^ne-cloud: b/m);
  }
  expect(JSON.parse(outcomes[1].stdout).stubs).toEqual([text]);
});
