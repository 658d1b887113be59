import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { needs } from '../service/stand-in-compiler.ts';
import { c, toBitcode } from '../support/clang.ts';
import { pack } from '../support/pack.ts';
import { onAllTargets, type Programs, runAll, runCommand } from '../support/programs.ts';
import { startService } from '../support/service.ts';
import { forEachTarget } from '../support/targets.ts';
import { lua } from '../support/third-party.ts';

const [LIBC, LUA] = ['name: libc, major: 1', 'name: lua, major: 5'];
const service = await startService({}, 'lua');
afterAll(service.close);

const json = async (path) => (await service.fetch(path)).json();
const programsOf = (build) => forEachTarget((target) => service.download(`/artifact/${build}/${target}`));

async function publish(filename, bytes) {
  const published = await (await service.publish(filename, bytes)).json();
  expect(published).toMatchObject({ status: 'ready' });
  return json(`/build/${published.build}`);
}

let interpreter: Programs;

beforeAll(async () => {
  const [main, ...library] = await lua.modules();
  expect((await publish('lua_5.4.4.ne', pack(library, needs(LIBC)))).kind).toBe('library');
  const upload = await service.upload(pack([main], needs(LUA, LIBC, 'name: ne_filesystem, major: 1')));
  interpreter = await programsOf((await upload.json()).hash);
}, 400_000);

async function expectSameAsNative(script, stdin = '') {
  const options = { args: [join(import.meta.dirname, 'lua', script), 'an argument'], stdin, env: { TZ: 'UTC0' } };
  const expected = await runCommand([await lua.native()], options);
  expect(await runAll(interpreter, options)).toEqual(onAllTargets(expected));
  return expected;
}

test('Lua runs pcall, coroutines and string.format', async () => {
  const { code, stdout } = await expectSameAsNative('language.lua');
  expect(stdout).toMatch(/333833500\n.*collected\n42\n$/s);
  expect(code).toBe(3);
});

test('Lua reads and writes files', async () => {
  const { code, stdout } = await expectSameAsNative('files.lua', 'a line\n0x10\n');
  expect(stdout).toMatch(/^2000\t2501250.0\n.*a line\t16\tan argument\n$/s);
  expect(code).toBe(0);
});

const SCRIPT = "print(_VERSION, ('%5.2f'):format(math.pi), pcall(error, 'caught'))";
const APP = `
#include "lauxlib.h"
#include "lualib.h"

int main(void) {
  lua_State *state = luaL_newstate();
  luaL_openlibs(state);
  return luaL_dostring(state, "${SCRIPT}");
}`;

test('a patch of a published Lua changes what app@1 prints, but not what the old hash prints', async () => {
  const [{ includeDir }, modules] = [await lua.sources(), await lua.libraryModules()];
  const compile = (text, name) => toBitcode(c(text, name), ['-O2', `-I${includeDir}`]);
  const native = await runCommand([await lua.native(), '-e', SCRIPT]);
  expect(native.stdout).toContain('Lua 5.4\t');
  const outcomesOf = async (build) => runAll(await programsOf(build));

  const app = await publish('app_1.0.0.ne', pack([await compile(APP, 'main.c')], needs(LUA, LIBC)));
  expect(app.cache).toEqual({ hits: modules.length, misses: 1 });
  expect(await outcomesOf('app@1')).toEqual(onAllTargets(native));

  const base = readFileSync(join(includeDir, 'lbaselib.c'), 'utf8');
  const changed = await compile(base.replace('(L, LUA_VERSION)', '(L, LUA_VERSION " patched")'), 'lbaselib.c');
  const patched = modules.map((module) => (module.path === changed.path ? changed : module));
  expect((await publish('lua_5.4.5.ne', pack(patched, needs(LIBC)))).cache.misses).toBe(1);
  const currentBuild = async () => (await json('/package/app')).versions[0].build;
  await expect.poll(currentBuild, { timeout: 150_000 }).not.toBe(app.hash);

  expect((await json(`/build/${await currentBuild()}`)).cache.misses).toBe(0);
  const stdout = native.stdout.replace('Lua 5.4', 'Lua 5.4 patched');
  expect(await outcomesOf('app@1')).toEqual(onAllTargets({ ...native, stdout }));
  expect(await outcomesOf(app.hash)).toEqual(onAllTargets(native));
});
