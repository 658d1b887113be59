import { cpSync, existsSync, readFileSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readArchive } from '#shared/format/archive/archive';
import { DEFAULT_LIMITS } from '#shared/limits';
import { byTarget } from '#shared/targets';
import { findLlvm } from '#translator/model/find-llvm';
import { projectRoot } from '#translator/model/locations';
import { buildNative } from '../support/clang.ts';
import { onAllTargets, runAll, runCommand } from '../support/programs.ts';
import { newUser } from './command.ts';

const example = (path) => join(projectRoot, 'examples', path);
const contentsOf = (user, name = 'main.ne') => readArchive(readFileSync(join(user.folder, name)), DEFAULT_LIMITS);

async function translated(user) {
  const { artifacts } = await user.json(['translate', 'main.ne']);
  return byTarget((target) => readFileSync(join(user.folder, artifacts[target].path)));
}

describe('the examples run on every target', () => {
  test.each([
    ['libc', 'main.c', ['--data', example('libc/planets.txt')]],
    ['cpp', 'main.cpp', []],
  ])('%s, as its native build does', async (name, file, flags) => {
    const user = newUser();
    const source = example(`${name}/${file}`);
    await user.json(['build', source, ...flags]);
    const expected = await runCommand([await buildNative([source])], { cwd: example(name) });
    expect([expected.code, expected.stdout.split('\n').length > 3]).toEqual([0, true]);
    expect(await runAll(await translated(user), { env: { NE_FILES_DIR: example(name) } })).toEqual(
      onAllTargets(expected),
    );
  });

  test('rust, which is also the same from any folder', async () => {
    const [user, other] = [newUser(), newUser()];
    cpSync(example('rust'), other.folder, { recursive: true });
    const builds = await Promise.all([user.json(['build', example('rust/main.rs')]), other.json(['build', 'main.rs'])]);
    expect(builds[0].hash).toBe(builds[1].hash);
    const programs = await translated(user);
    const stdout = '27 takes 111 steps, and peaks at 9232 (0x2410)\n';
    expect(await runAll(programs)).toEqual(onAllTargets({ code: 0, stdout, stderr: '' }));
    const panic = { code: 101, stdout: '', stderr: expect.stringMatching(/^panicked at main\.rs:.*must be a number/s) };
    expect(await runAll(programs, { args: ['x'] })).toEqual(onAllTargets(panic));
  });
});

const LIBC = '- dependency: {name: libc, major: 1}\n';
const PROJECT = {
  'manifest.yaml': LIBC,
  'src/main.c': `#include <stdio.h>
    #include <stdatomic.h>
    #include "where.h"
    #include "ne_core/ne_core.h"
    int part(void);
    int main(void) { printf("%s %s %s %s %d %.1Lf\\n", __FILE__, where, __DATE__, __TIMESTAMP__, part() + N, 1.5L); }`,
  'src/main.cpp': 'extern "C" int part() { return __cplusplus / 100; }',
  'include/where.h': 'static const char *where = __FILE__;',
  'assets/café/a.txt': 'a',
};

test('the bytes depend on no folder, date, variable, order or way of saving the manifest', async () => {
  const [first, second] = [newUser(), newUser()];
  first.write(PROJECT);
  second.write(
    Object.fromEntries(Object.entries(PROJECT).map(([path, text]) => [`deep er/${path.normalize('NFD')}`, text])),
  );
  second.write({
    'deep er/manifest.yaml': Buffer.from(`\ufeff${LIBC.replace('\n', '\r\n')}`, 'utf16le'),
    'deep er/assets/.DS_Store': '',
    'trap/stdio.h': '#error the host’s header',
  });
  utimesSync(join(second.folder, 'deep er/src/main.c'), 1e9, 1e9);
  const flags = ['-D', 'N=1', '--', '-g', '-std=c++20'];
  const from = (path) => `deep er/${path}`;
  const [one, two] = await Promise.all([
    first.json(['build', 'src/main.c', 'src/main.cpp', '-d', 'assets', '-Iinclude', ...flags]),
    second.json(
      ['build', from('src/main.cpp'), from('src/main.c'), '-d', from('assets/'), '-I', from('include'), ...flags],
      {
        env: { TZ: 'Asia/Tokyo', CPATH: join(second.folder, 'trap') },
      },
    ),
  ]);
  expect(one.files).toEqual(['assets/café/a.txt', 'manifest.yaml', 'src/main.c.bc', 'src/main.cpp.bc']);
  expect(two).toEqual(one);
  const stdout = 'src/main.c include/where.h Jan  1 1970 Thu Jan  1 00:00:00 1970 2021 1.5\n';
  expect(await runAll(await translated(first))).toEqual(onAllTargets({ code: 0, stdout, stderr: '' }));
});

test('no header comes from the host, and libc’s need libc', async () => {
  const user = newUser();
  user.write({
    'main.c': '#include <stdint.h>\n#include <stdio.h>\n#if __has_include(<linux/fs.h>)\n#error\n#endif\nint main() {}',
  });
  const refused = await user.ne(['build', 'main.c']);
  expect(refused.stderr).toMatch(/^main\.c:2:10: fatal error: 'stdio\.h' file not found.*hint: .*--libc/s);
  expect([refused.code, existsSync(join(user.folder, 'main.ne'))]).toEqual([1, false]);
  await user.json(['build', '--libc', 'main.c', '--', '-Werror']);
  expect((await contentsOf(user)).dependencies).toMatchObject([{ name: 'libc', major: 1 }]);
});

test('a name has libc’s meaning, and what musl declares by default is declared', async () => {
  const user = newUser();
  user.write({
    'main.c': `#include <errno.h>
      #include <libgen.h>
      #include <stdio.h>
      #include <string.h>
      #include <complex.h>
      #include <fnmatch.h>
      #include <limits.h>
      #include <time.h>
      #include <sys/epoll.h>
      #include <wchar.h>
      void *const declared[] = {strlcpy, asprintf, wcwidth, strptime, (void *)FNM_CASEFOLD, (void *)PAGE_SIZE};
      double complex number = CMPLX(1, 2);
      int main(void) {
        char text[64] = "", path[] = "/home/photos/";
        int failed = strerror_r(ENOENT, text, sizeof text) != 0;
        printf("%d [%s] [%s]\\n", failed, text, basename(path));
      }`,
  });
  await user.json(['build', '--libc', 'main.c']);
  const stdout = '0 [No such file or directory] [photos]\n';
  expect(await runAll(await translated(user))).toEqual(onAllTargets({ code: 0, stdout, stderr: '' }));
});

test('the clang that the hint says to install is enough, with no more of LLVM', async () => {
  const user = newUser({ NE_LLVM_DIR: '/nowhere' });
  const build = () => user.ne(['build', example('main.c')], { env: { PATH: user.home } });
  expect(await build()).toMatchObject({ code: 6, stderr: expect.stringContaining('apt-get install clang-22') });
  symlinkSync(findLlvm().tool('clang'), join(user.home, 'clang-22'));
  expect(await build()).toMatchObject({ code: 0, stderr: '' });
});

test('a library carries its headers, and inspect lists what it holds', async () => {
  const user = newUser();
  user.write({
    'twice.c': 'int twice(int n) { return 2 * n; }',
    'twice.h': 'int twice(int);',
    'extra.ll': 'define i32 @one() { ret i32 1 }',
    'manifest.yaml': '- dependency: {name: ne_filesystem, major: 1}',
    '_platform_specific/wasm/table': '12',
  });
  const { hash } = await user.json(['build', 'twice.c', 'twice.h', 'extra.ll', '--data', '_platform_specific']);
  expect(await user.json(['inspect', 'twice.ne'], { env: { NE_LLVM_DIR: '/nowhere' } })).toMatchObject({
    hash,
    modules: [
      { path: 'extra.ll', format: 'text' },
      { path: 'twice.c.bc', producer: expect.stringMatching(/^LLVM22/) },
    ],
    headers: [{ path: 'twice.h', size: 15 }],
    permissions: ['ne_filesystem'],
    platformFiles: { wasm: [{ path: 'table', size: 2 }], arm64: [] },
  });
});

test.concurrent.for([
  [['build', 'missing.c'], 6, /^missing\.c: error: There is no such file/],
  [['build', 'a.c', 'notes.txt'], 2, /^notes\.txt: error: .*hint: .*--data/s],
  [['build', 'a.c', '--data', 'old'], 2, /^old\/a\.ne: error: It would be read as code/],
  [['build', 'a.c', '-m', 'bad.yaml'], 1, /^bad\.yaml:1:\d+: error: .*Did you mean "major"/s],
  [['inspect', 'a.c'], 1, /\[not_a_zip\]/],
  [['biuld'], 2, /Did you mean build/],
  [['serve', '--port', '0'], 6, /apt-get install llvm-22 lld-22 clang-22 libclang-rt-22-dev-wasm32 .*NE_LLVM_DIR/s],
])('%j exits with %i and says why', async ([args, code, pattern], { expect }) => {
  const user = newUser({ NE_LLVM_DIR: '/nowhere' });
  user.write({ 'a.c': '', 'notes.txt': '', 'old/a.ne': '', 'bad.yaml': '- dependency: {name: a, mayor: 1}' });
  expect(await user.ne(args)).toEqual({ code, stdout: '', stderr: expect.stringMatching(pattern) });
});
