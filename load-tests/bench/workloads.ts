// The programs that the rows translate.
import { basename, join } from 'node:path';
import { c, type Module, toBitcode } from '#tests/support/clang';
import { lua, ninja, sqlite } from '#tests/support/third-party';
import { projectRoot } from '#translator/model/locations';
import { type App, programPath } from '../common/apps.ts';
import { newStamp, stamped } from '../common/stamp.ts';

const HELLO_SOURCE = join(projectRoot, 'examples/main.c');

/** The same program in modules that no cache has seen. */
export const renewed = (app: App, stamp?: number): App => ({
  ...app,
  modules: app.modules.map((module, index) => stamped(module, stamp && stamp + index)),
});

/** Compiled as the standard says to, without optimising. */
export async function helloApp(): Promise<App> {
  return { modules: [await toBitcode(HELLO_SOURCE, ['-nostdlib'])], libc: false, stdout: 'Hello world!\n' };
}

export async function luaApp(): Promise<App> {
  const stdin = 'print(string.format("%d %.2f", 6 * 7, math.pi), pcall(error, "caught"))';
  return { modules: await lua.modules(), libc: true, args: ['-'], stdin, stdout: '42 3.14\tfalse\tcaught\n' };
}

export async function sqliteApp(): Promise<App> {
  return { modules: await sqlite.modules(), libc: true, args: [':memory:'], stdin: 'select 6 * 7', stdout: '42\n' };
}

export async function luaAndSqliteApp(): Promise<App> {
  const includes = await Promise.all([lua, sqlite].map(async (library) => `-I${(await library.sources()).includeDir}`));
  const main = await toBitcode(programPath('lua-and-sqlite.c'), ['-O2', ...includes]);
  const modules = [main, ...(await lua.libraryModules()), ...(await sqlite.libraryModules())];
  return { modules, libc: true, stdout: '42.0\n' };
}

export async function ninjaApp(): Promise<App> {
  return { modules: await ninja.modules(), libc: true, cxx: true, args: ['--version'], stdout: '1.11.1\n' };
}

export function medianModule({ modules }: App): Module {
  return modules.toSorted((a, b) => a.bytes.length - b.bytes.length)[modules.length >> 1] as Module;
}

/** Lua with one file compiled again, after adding a function whose output shows that the new code is in the program. */
export async function withChangedFile(app: App, path: string): Promise<App> {
  const { includeDir } = await lua.sources();
  const [name, line] = [`${basename(path, '.bc')}.c`, `changed ${newStamp()}`];
  const text = `#include "${join(includeDir, name)}"
    #include <stdio.h>
    __attribute__((constructor)) static void announce_change(void) { puts("${line}"); }`;
  const changed = await toBitcode(c(text, name), ['-O2']);
  const modules = app.modules.map((module) => (module.path === path ? changed : module));
  return { ...app, modules, stdout: `${line}\n${app.stdout}` };
}
