import { once } from 'node:events';
import { existsSync, globSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { hostTarget } from '#cli/run/choose-program';
import { buildNative, toBitcode } from '../support/clang.ts';
import { pack } from '../support/pack.ts';
import { runCommand } from '../support/programs.ts';
import { COMMAND, newUser, outputUntil, type User } from './command.ts';
import { proxiedService } from './proxy.ts';

const NATIVE = hostTarget();
const program = (name) => join(import.meta.dirname, 'programs', name);
const quoted = (words) => words.map((word) => `'${word}'`).join(' ');

const { service, proxy } = await proxiedService();
let user: User;
let hash: string;
let plain: Uint8Array;
const modules = {};

function errands(version, { filesystem = false, note = '' } = {}) {
  const needs = filesystem ? ['libc', 'ne_filesystem'] : ['libc'];
  const texts = {
    'manifest.yaml': `${needs.map((name) => `- dependency: {name: ${name}, major: 1}\n`).join('')}# ${note}\n`,
    'assets/words.txt': 'common',
    '_platform_specific/wasm/tuning.txt': 'for wasm',
    '_platform_specific/all/tuning.txt': `for ${NATIVE}`,
  };
  return pack([modules[version]], texts);
}

async function publish(name, version, bytes) {
  const reply = await service.publish(`${name}_${version}.ne`, bytes);
  expect(reply.status).toBe(200);
  return (await reply.json()).build;
}

beforeAll(async () => {
  for (const version of ['a', 'b']) {
    modules[version] = await toBitcode(program('errands.c'), ['-O1', '-D_GNU_SOURCE', `-DVERSION="${version}"`]);
  }
  plain = errands('a');
  hash = await publish('errands', '1.0.0', plain);
});
beforeEach(() => {
  user = newUser({ NE_URL: proxy.url });
});

describe.each([NATIVE, 'wasm'])('on %s', (arch) => {
  const command = (...args) => ['run', '--arch', arch, 'errands@1', ...args];

  test('arguments, streams and the exit code pass through, even the code that means "not confined"', async () => {
    const stdin = 'é\0\r\n'.repeat(50_000);
    expect(await user.ne(command('echo', '--json', 'two words', '', '--', '-h'), { stdin })).toEqual({
      code: 125,
      stdout: stdin,
      stderr: '[errands][echo][--json][two words][][--][-h]',
    });
  });

  test('it reads its data files and has a temporary folder, but cannot change the first or read the user’s', async () => {
    user.write({ 'diary.txt': 'mine' });
    const { stdout } = await user.ne(command('files', 'diary.txt'));
    expect(stdout).toBe(`common\nfor ${arch}\nPermission denied\nkept\nPermission denied\n`);
  });

  test('it sees only harmless variables, and those that it is given', async () => {
    const env = { NE_TOKEN: 'secret', AWS_SECRET_ACCESS_KEY: 'secret', NE_SANDBOX: 'auto', TZ: 'UTC', WANTED: 'yes' };
    const { stdout } = await user.ne(['run', '-e', 'WANTED', '-e', 'SET=a=b', ...command('env').slice(1)], { env });
    const seen = stdout.trim().split('\n');
    expect(seen.filter((line) => !/^(NE_\w+_DIR|PWD)=/.test(line)).sort()).toEqual(
      [...(arch === 'wasm' ? [] : ['NE_SANDBOX=require']), 'SET=a=b', 'TZ=UTC', 'WANTED=yes'].sort(),
    );
  });

  test('a signal ends the program, and then the command, which removes the temporary folder', async () => {
    const child = user.start(command('wait'));
    const temporary = (await outputUntil(child, /\n/)).trim();
    expect(existsSync(temporary)).toBe(true);
    child.kill('SIGTERM');
    expect(await once(child, 'close')).toEqual([null, 'SIGTERM']);
    expect(existsSync(temporary)).toBe(false);
  });

  test('a closed pipe ends it, a trap is named, and deep calls have room', async () => {
    const script = `${quoted([...COMMAND, ...command('flood')])} | head -1; exit \${PIPESTATUS[0]}`;
    expect(await runCommand(['bash', '-c', script], { env: user.env })).toEqual({
      code: 141,
      stdout: 'y\n',
      stderr: '',
    });
    const crash = await user.ne(command('crash'));
    expect(crash.code).toBeGreaterThan(128);
    expect(crash.stderr).toMatch(arch === 'wasm' ? /trapped: unreachable/ : /died of SIG(ILL|TRAP)/);
    expect((await user.ne(command('deep'))).stdout).toBe('back\n');
  });
});

test('where the kernel cannot confine native code, it runs Wasm without a word', async () => {
  const old = newUser({ NE_URL: proxy.url }, [await buildNative([program('without-landlock.c')]), ...COMMAND]);
  expect(await old.ne(['run', hash, 'read', 'tuning.txt'])).toEqual({ code: 0, stdout: 'for wasm\n', stderr: '' });
  expect(await old.ne(['run', '--arch', NATIVE, hash])).toMatchObject({ code: 125, stdout: '' });
  expect((await user.ne(['run', hash, 'read', 'tuning.txt'])).stdout).toBe(`for ${NATIVE}\n`);
});

test('other systems and processors get Wasm', () => {
  const hosts = ['linux x64', 'linux arm64', 'linux riscv64', 'linux arm', 'darwin arm64', 'win32 x64'];
  const targets = hosts.map((host) => hostTarget(...host.split(' ')));
  expect(targets).toEqual(['x86-64', 'arm64', 'riscv64', 'wasm', 'wasm', 'wasm']);
});

test('a name follows new versions and keeps its private folder, which nothing else can reach', async () => {
  await publish('diary', '1.0.0', errands('a', { note: 'diary' }));
  expect((await user.ne(['run', 'diary@1', 'count'])).stdout).toBe('a\n');
  const second = await publish('diary', '1.1.0', errands('b', { note: 'diary' }));
  expect((await user.ne(['run', 'diary@1', 'count'])).stdout).toBe('ab\n');
  expect((await user.ne(['run', '--arch', 'wasm', 'diary', 'count'])).stdout).toBe('abb\n');
  expect((await user.ne(['run', second, 'count'])).stdout).toBe('b\n');
  expect((await user.ne(['run', '--url', service.url, 'diary@1', 'count'])).stdout).toBe('b\n');

  await service.fetch('/package/diary/1.1.0/yank', { method: 'POST' });
  await service.fetch('/package/diary/1.0.0/yank', { method: 'POST' });
  expect(await user.ne(['run', 'diary@1'])).toMatchObject({
    code: 125,
    stderr: expect.stringContaining('version_not_found'),
  });
});

test('once cached, a hash or a file asks nothing, and a name works offline', async () => {
  user.write({ 'main.ne': plain });
  const { path } = await user.json(['fetch', 'errands@1']);
  proxy.requests.length = 0;
  proxy.spoil = () => 'down';
  for (const app of [hash, 'main.ne', 'errands@1']) {
    expect(await user.ne(['run', app])).toEqual({ code: 0, stdout: 'a\n', stderr: '' });
  }
  expect(proxy.requests).toEqual(['HEAD /artifact/errands@1/portable']);
  // An interim reply and no more, so the service is silent.
  proxy.spoil = (reply) => {
    reply.status = 102;
  };
  expect(await user.ne(['run', 'errands@1'], { timeoutSeconds: 60 })).toEqual({ code: 0, stdout: 'a\n', stderr: '' });

  proxy.spoil = () => 'down';
  writeFileSync(path, readFileSync(path).subarray(0, 1000));
  const damaged = await user.ne(['run', hash]);
  expect([damaged.code, damaged.stderr]).toEqual([125, expect.stringContaining('service_unreachable')]);
  proxy.spoil = undefined;
  expect((await user.ne(['run', hash])).stdout).toBe('a\n');
});

test('a file is uploaded only if the service lacks it', async () => {
  user.write({ 'known.ne': plain, 'new.ne': errands('b', { note: 'new' }) });
  const uploads = () => proxy.requests.filter((request) => request.startsWith('POST')).length;
  expect([(await user.ne(['run', 'known.ne'])).stdout, uploads()]).toEqual(['a\n', 0]);
  expect([(await user.ne(['run', 'new.ne'])).stdout, uploads()]).toEqual(['b\n', 1]);
});

test('a download resumes in the next process, and wrong bytes are never run or kept', async () => {
  const isBundle = ({ url }) => url.endsWith('.zip');
  const partial = () => globSync(join(user.cache, 'apps/*/partial/*'));
  const child = user.start(['run', hash]);
  proxy.spoil = (reply, request) => {
    if (request.headers.range && isBundle(request)) child.kill('SIGKILL');
    if (isBundle(request)) reply.cutAfter = request.headers.range ? 0 : 3000;
  };
  await once(child, 'close');
  expect(partial().map((path) => statSync(path).size)).toEqual([3000]);

  proxy.requests.length = 0;
  proxy.spoil = (reply, request) => {
    if (isBundle(request)) reply.body[10] ^= 1;
  };
  const spoilt = await user.ne(['run', hash]);
  expect(spoilt).toEqual({ code: 125, stdout: '', stderr: expect.stringContaining('[digest_mismatch]') });
  const bundle = `GET /artifact/${hash}/${NATIVE}.zip`;
  expect(proxy.requests.filter((request) => request.startsWith(bundle))).toEqual([`${bundle} bytes=3000-`, bundle]);
  expect(partial()).toEqual([]);
});

test('several first runs at once all work', async () => {
  const outcomes = await Promise.all([1, 2, 3].map(() => user.ne(['run', 'errands@1', 'read', 'assets/words.txt'])));
  expect(outcomes).toEqual(Array(3).fill({ code: 0, stdout: 'common\n', stderr: '' }));
});

test('a version that asks for more needs consent, which is then remembered', async () => {
  user.write({ 'diary.txt': 'mine' });
  const read = ['grows@1', 'read', 'diary.txt'];
  await publish('grows', '1.0.0', errands('a', { note: 'grows' }));
  expect((await user.ne(['run', ...read])).stdout).toBe('Permission denied\n');

  await publish('grows', '1.0.1', errands('a', { filesystem: true }));
  const refused = await user.ne(['run', ...read, '--allow'], { stdin: 'y\n' });
  expect(refused).toEqual({
    code: 126,
    stdout: '',
    stderr: expect.stringMatching(/ne_filesystem +read, change.*--allow/s),
  });
  expect(await user.ne(['run', '--allow', ...read])).toEqual({
    code: 0,
    stdout: 'mine\n',
    stderr: expect.stringContaining('ne_filesystem'),
  });
  expect(await user.ne(['run', '--arch', 'wasm', ...read])).toEqual({ code: 0, stdout: 'mine\n', stderr: '' });
});

test('on a terminal it asks, and leaves piped input to the program', async () => {
  user.write({ 'asks.ne': errands('a', { filesystem: true }) });
  const line = `echo piped | ${quoted([...COMMAND, 'run', join(user.folder, 'asks.ne'), 'echo'])}`;
  const answer = (stdin) => runCommand(['script', '-qec', line, '/dev/null'], { env: user.env, stdin });
  expect(await answer('\n')).toMatchObject({ code: 126, stdout: expect.stringContaining('[y/N]') });
  expect(await answer('y\n')).toMatchObject({ code: 125, stdout: expect.stringMatching(/\[y\/N\].*piped/s) });
});
