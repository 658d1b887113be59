import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serve } from '@hono/node-server';
import { expect, it, onTestFinished } from 'vitest';
import { runCommand } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { as, createRig, problemOf } from './rig.ts';
import { archive, needs } from './stand-in-compiler.ts';

const PREFIX = '/tools/ne';
const FILES = {
  'plain.txt': 'plain',
  "$(touch ran) `touch ran` 'é'/-* ": 'odd',
  '_platform_specific/riscv64/cpu': 'rv',
};
const BASICS = 'sed tail tr mkdir mktemp mv rm chmod sha256sum'.split(' ');

/** A service behind a proxy that serves it under a path, and lets a test change replies. */
async function served(env = {}, init = {}) {
  const rig = createRig(env);
  const site = { rig, url: '', alter: async (_path, response) => response };
  const fetch = async ({ url, headers }) => {
    const { pathname } = new URL(url);
    if (!pathname.startsWith(PREFIX)) return new Response('', { status: 404 });
    const forwarded = { 'x-forwarded-prefix': PREFIX, 'x-forwarded-host': headers.get('host') };
    const path = pathname.slice(PREFIX.length);
    return site.alter(path, await rig.request(path, { headers: { ...Object.fromEntries(headers), ...forwarded } }));
  };
  const server = serve({ fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false });
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  site.url = `http://127.0.0.1:${server.address().port}${PREFIX}`;
  await rig.publish('calc_1.0.0.ne', archive('first', { ...FILES, ...needs('name: ne_socket, major: 1') }), init);
  return site;
}

/** A user whose PATH has only these tools, or busybox's if they start with `-`. */
function machine(tools, uname = 'Linux x86_64') {
  const [bin, home] = [scratchFolder(), join(scratchFolder(), "it's $HOME")];
  mkdirSync(home);
  for (const tool of tools) {
    const name = tool.replace(/^-/, '');
    symlinkSync(name === tool ? `/usr/bin/${name === 'sh' ? 'dash' : name}` : '/bin/busybox', join(bin, name));
  }
  const [system, cpu] = uname.split(' ');
  writeFileSync(join(bin, 'uname'), `#!/bin/sh\n[ $1 = -s ] && echo ${system} || echo ${cpu}`, { mode: 0o755 });
  writeFileSync(join(bin, 'sleep'), '#!/bin/sh\n', { mode: 0o755 });
  const folder = join(home, '.local/share/ne-cloud/installed/calc');
  const versions = () => readdirSync(folder).filter((name) => name.startsWith('version.'));
  const sh = (stdin, env = {}) =>
    runCommand([join(bin, 'sh')], { stdin, cwd: home, env: { PATH: bin, HOME: home, ...env } });
  return {
    ...{ home, versions, sh, launcher: join(home, '.local/bin/calc') },
    read: (path) => readFileSync(join(folder, versions()[0], path), 'utf8'),
    install: async ({ url }, init, env) => sh(await (await fetch(`${url}/install/calc@1`, init)).text(), env),
  };
}

const USUAL = ['sh', 'curl', 'unzip', ...BASICS];

it.for([
  ['dash, curl and unzip', USUAL, 'x86_64', 'x86-64'],
  ['dash and wget, with no unzip', ['sh', 'wget', ...BASICS], 'aarch64', 'arm64'],
  ['busybox', ['sh', 'wget', 'unzip', ...BASICS].map((name) => `-${name}`), 'x86_64', 'x86-64'],
  ['a target that is built on request', USUAL, 'riscv64', 'riscv64'],
])('installs with %s', async ([, tools, cpu, target]) => {
  const [site, user] = [await served(), machine(tools, `Linux ${cpu}`)];
  let refusals = 2;
  site.alter = async (path, response) =>
    path.endsWith(`/${target}`) && refusals-- > 0 ? new Response('', { status: 503 }) : response;
  const { code, stdout, stderr } = await user.install(site);
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/ne_socket: use the network.*Waiting.*Installed/s);
  expect(user.read('bin/calc')).toMatch(new RegExp(`^${target} .*first`, 's'));
  expect(
    Object.keys(FILES)
      .slice(0, 2)
      .map((path) => user.read(`files/${path}`)),
  ).toEqual(['plain', 'odd']);
  if (target === 'riscv64') expect(user.read('files/cpu')).toBe('rv');
  expect(readdirSync(user.home)).toEqual(['.local']);
});

it('gives the app its arguments and folders, and replaces a version only by a whole one', async () => {
  const [site, user] = [await served(), machine(USUAL)];
  await user.install(site);
  const [first] = user.versions();
  const program = join(user.home, '.local/share/ne-cloud/installed/calc', first, 'bin/calc');
  writeFileSync(program, '#!/bin/sh\nprintf "%s|" "$@" "$NE_PRIVATE_DIR"; cat "$NE_FILES_DIR/plain.txt"');
  const { stdout } = await runCommand([user.launcher, 'a b', '']);
  expect(stdout).toBe(`a b||${join(program, '../../../private', site.url.replace(/[:/]/g, '_'))}|plain`);

  await site.rig.publish('calc_1.1.0.ne', archive('second'));
  const script = await (await fetch(`${site.url}/install/calc`)).text();
  for (const cut of [200, script.length / 2, script.lastIndexOf('main'), script.length - 2]) {
    expect(await user.sh(script.slice(0, cut))).toMatchObject({ code: 2, stdout: '' });
  }
  site.alter = async (path, response) => (path.startsWith('/artifact/') ? new Response('changed') : response);
  expect(await user.install(site)).toMatchObject({ code: 1, stderr: expect.stringContaining('digest') });
  expect(user.versions()).toEqual([first]);
  expect((await runCommand([user.launcher, 'a b', ''])).stdout).toBe(stdout);

  site.alter = async (_path, response) => response;
  expect((await user.install(site)).stdout).toMatch(/calc 1\.1\.0.*no permissions/s);
  expect(user.versions()).toHaveLength(1);
  expect(user.read('bin/calc')).toContain('second');
});

it('says what to do where it cannot install, and leaves a file that is not its own', async () => {
  const site = await served({ NE_FURTHER_TARGETS: 'never' });
  expect((await machine(USUAL, 'Darwin arm64').install(site)).stderr).toContain('requires ne_socket');
  await site.rig.publish('calc_1.1.0.ne', archive('second'));
  const other = machine(USUAL, 'Linux riscv64');
  expect(await other.install(site)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`--url ${site.url} run calc@1.1.0`),
  });
  expect(existsSync(join(other.home, '.local'))).toBe(false);

  const user = machine(USUAL);
  mkdirSync(join(user.launcher, '..'), { recursive: true });
  writeFileSync(user.launcher, 'mine');
  expect((await user.install(site)).code).toBe(1);
  expect(readFileSync(user.launcher, 'utf8')).toBe('mine');

  await site.rig.publish('lib_1.0.0.ne', archive('library'));
  const refusals = ['lib@1', 'calc@2', 'absent', 'calc@$(x)'].map((app) =>
    problemOf(site.rig.request(`/install/${app}`)),
  );
  expect((await Promise.all(refusals)).map((each) => each.slice(4))).toEqual([
    'build_is_library',
    'version_not_found',
    'package_not_found',
    'invalid_request',
  ]);
  const headers = { 'x-forwarded-host': "a'$(x)", 'x-forwarded-proto': 'https, http' };
  expect(await (await site.rig.request('/install/calc', { headers })).text()).toContain(
    '\nservice=https://localhost\n',
  );
});

it.for(['curl', 'wget'])('sends the token with %s, where downloads are private', async (tool) => {
  const site = await served({ NE_TOKENS: 'ada:secret', NE_PRIVATE_DOWNLOADS: 'true' }, as('secret'));
  const user = machine(['sh', tool, ...BASICS]);
  expect((await user.install(site, as('secret'))).stderr).toContain('Set NE_TOKEN');
  expect((await user.install(site, as('secret'), { NE_TOKEN: 'secret' })).code).toBe(0);
});
