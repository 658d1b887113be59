// The two ways to an app that need no compiler: the thin npm package, and the install script.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { projectRoot } from '#translator/model/locations';
import { c, toBitcode } from '../support/clang.ts';
import { pack } from '../support/pack.ts';
import { runCommand } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { startService } from '../support/service.ts';
import { newUser } from './command.ts';
import { env, PATH } from './outside.ts';

const APP = `#include <errno.h>
#include <setjmp.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/socket.h>
int main(int argc, char **argv) {
  char word[9];
  static jmp_buf place;
  if (JUMPS && !setjmp(place)) longjmp(place, 1);
  if (flock(fileno(fopen("/TMP/lock", "w")), LOCK_EX)) return 1;
  printf("%s %s %d\\n", fgets(word, 9, fopen("word.txt", "r")), argv[1], socket(AF_INET, SOCK_STREAM, 0) < 0 ? errno : 0);
}`;
const [EACCES, ENOSYS] = [13, 38];

const service = await startService();
afterAll(() => service.close());
const project = scratchFolder();
const inProject = (...command) => runCommand(command, { cwd: project, env, timeoutSeconds: 600 });
const thinUser = () => newUser({ PATH, NE_URL: service.url }, [join(project, 'node_modules/.bin/ne-cloud')]);

async function app(needs, jumps = 0) {
  const manifest = ['libc', ...needs].map((name) => `- dependency: {name: ${name}, major: 1}\n`).join('');
  return pack([await toBitcode(c(APP), ['-O1', `-DJUMPS=${jumps}`])], {
    'manifest.yaml': manifest,
    'word.txt': 'data',
  });
}

beforeAll(async () => {
  const built = scratchFolder();
  expect(await inProject('node', join(projectRoot, 'scripts/build-client.mjs'), built)).toMatchObject({
    code: 0,
    stderr: '',
  });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  const tarball = (await inProject('npm', 'pack', '--silent', built)).stdout.trim();
  const installed = await inProject('npm', 'install', '--offline', '--no-audit', '--no-fund', `./${tarball}`);
  expect(installed).toMatchObject({ code: 0, stderr: '' });
  expect((await service.publish('plain_1.0.0.ne', await app([]))).status).toBe(200);
});

test('the thin package is alone, and takes under 2 MB of disk', async () => {
  expect(readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.'))).toEqual([
    'ne-cloud-client',
  ]);
  expect(Number.parseInt((await inProject('du', '-sk', 'node_modules')).stdout, 10)).toBeLessThan(1950);
});

test('it runs an app, natively and as Wasm, and says what needs more', async () => {
  const user = thinUser();
  expect(await user.ne(['run', 'plain@1', 'x'])).toEqual({ code: 0, stdout: `data x ${EACCES}\n`, stderr: '' });
  expect(await user.ne(['run', '--arch', 'wasm', 'plain@1', 'x'])).toEqual({
    code: 0,
    stdout: `data x ${ENOSYS}\n`,
    stderr: '',
  });
  user.write({ 'main.c': '', 'jumps.ne': await app([], 1) });
  for (const words of [['run', 'main.c'], ['build', 'main.c'], ['init'], ['cc', 'main.c'], ['serve']]) {
    expect((await user.ne(words)).stderr).toContain('needs the full ne-cloud package');
  }
  const hasExceptions = Number.parseInt((await inProject('node', '-p', 'process.versions.node')).stdout, 10) >= 24;
  const { stdout, stderr } = await user.ne(['run', '--arch', 'wasm', 'jumps.ne', 'x']);
  expect(stdout + stderr).toContain(hasExceptions ? 'data x' : 'Use Node 24');
});

test('it publishes an app that asks for the network, which then needs consent and a native program', async () => {
  const user = thinUser();
  user.write({ 'online_1.0.0.ne': await app(['ne_socket']) });
  expect(await user.ne(['publish', 'online_1.0.0.ne'])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('not_on_wasm'),
  });
  expect(await user.ne(['run', 'online@1', 'x'])).toMatchObject({
    code: 126,
    stderr: expect.stringContaining('use the network'),
  });
  expect(await user.ne(['run', '--arch', 'wasm', 'online@1', 'x'])).toMatchObject({
    ...{ code: 125, stdout: '' },
    stderr: expect.stringContaining('requires ne_socket'),
  });
  expect(await user.ne(['run', '--allow', 'online@1', 'x'])).toMatchObject({ code: 0, stdout: 'data x 0\n' });
});

test('its library works, and has types', async () => {
  const source = `import { NeClient } from 'ne-cloud-client';
    const client = new NeClient({ url: '${service.url}' });
    const build = await client.getBuild(await client.resolve('plain', '1'));
    // @ts-expect-error
    build.status === 'no such state';
    console.log(build.status, build.dependencies.map(({ name }) => name).join());`;
  writeFileSync(join(project, 'use.js'), source);
  expect(await inProject('node', 'use.js')).toEqual({ code: 0, stdout: 'ready libc\n', stderr: '' });
  const flags = '--noEmit --strict --checkJs --module nodenext --target es2022'.split(' ');
  const tsc = join(projectRoot, 'node_modules/typescript/bin/tsc');
  expect(await inProject(process.execPath, tsc, ...flags, 'use.js')).toMatchObject({ code: 0, stdout: '' });
});

test('the install script gives a confined app with its data files', async () => {
  const script = `curl -fsSL ${service.url}/install/plain@1 | sh >log && grep -c require .local/bin/plain && cd / && ~/.local/bin/plain x`;
  expect(await runCommand(['sh', '-c', script])).toEqual({ code: 0, stdout: `1\ndata x ${EACCES}\n`, stderr: '' });
});
