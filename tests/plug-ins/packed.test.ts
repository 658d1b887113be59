// Plug-ins that are zipped by hand, in uploads and in packages.
import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '#shared/limits';
import { translate } from '#translator/pipeline/translate';
import { c, toBitcode } from '../support/clang.ts';
import { pack } from '../support/pack.ts';
import { onAllTargets, runAll, sharedCompiler } from '../support/programs.ts';
import { TARGETS } from '../support/targets.ts';

const needs = (...names: string[]) => names.map((name) => `- dependency: {name: ${name}, major: 1}\n`).join('');
const compiled = async (text: string, name = 'main.c') => [await toBitcode(c(text, name), ['-O1'])];
const plugIn = async (text: string, files = {}) => pack(await compiled(text, 'plug.c'), files);

const HOST = `#include <dlfcn.h>
#include <stdio.h>
int direct(void);
int main(int argc, char **argv) {
  printf("%d\\n", direct());
  for (int i = 1; i < argc; i++) {
    void *library = dlopen(argv[i], RTLD_NOW);
    if (library) printf("%d\\n", ((int (*)(void))dlsym(library, "answer"))());
    else puts(dlerror());
  }
}`;

async function build(source: Uint8Array, published: Record<string, Uint8Array> = {}) {
  const releaseOf = (name: string) => ({
    ...{ name, version: '1.0.0', sha256: hash('sha256', published[name]) },
    ...{ owner: 'test', yanked: false, requirements: [] },
  });
  const packages = {
    releases: async (name) => (published[name] ? [releaseOf(name)] : []),
    names: async () => Object.keys(published),
    download: async ({ name }) => published[name],
  };
  return translate({
    source,
    owner: 'test',
    compiler: await sharedCompiler(),
    packages,
    limits: DEFAULT_LIMITS,
    targets: TARGETS,
  });
}

test('dlopen reaches the upload’s and its packages’ plug-ins, and says why not of the rest', async () => {
  const published = {
    extras: pack([], { 'lib/extra.so': await plugIn('int answer(void) { return 2; }') }),
    maths: pack(await compiled('int triple(int n) { return 3 * n; }', 'maths.c')),
  };
  const upload = pack(await compiled(HOST), {
    'manifest.yaml': needs('libc', 'extras'),
    'own.so': await plugIn('int triple(int); int answer(void) { return triple(1); }', {
      'manifest.yaml': needs('maths'),
      'own.txt': 'Its data',
    }),
    'libdirect.so': await plugIn('int direct(void) { return 7; } int answer(void) { return 4; }'),
    'assembly.so': await plugIn('int answer(void) { __asm__ volatile("int $0x80"); return 5; }'),
    'native.so': Buffer.from('7f454c46020101', 'hex'),
  });
  const { artifacts, warnings, dataFiles, dependencies } = await build(upload, published);
  const args = ['own.so', 'lib/extra.so', 'libdirect.so', 'assembly.so', 'native.so', 'libm.so.6'];
  const stdout = expect.stringMatching(
    /^7\n3\n2\n4\nassembly.so: `answer` .*assembly.*\nnative.so: It is machine code.*\nlibm.so.6: .*packed with the program\n$/,
  );
  expect(await runAll(artifacts, { args })).toEqual(onAllTargets({ code: 0, stdout, stderr: '' }));
  expect(warnings.map(({ code, file }) => `${code} ${file}`)).toEqual([
    'unusable_plug_in assembly.so',
    'unusable_plug_in native.so',
  ]);
  expect(dependencies.map(({ name }) => name)).toContain('maths');
  expect([...dataFiles.wasm.keys()]).toEqual(expect.arrayContaining(['own.so', 'own.txt', 'lib/extra.so']));
  expect((await build(published.extras)).kind).toBe('library');
});

test('the cache’s figures count only what was uploaded', async () => {
  const modules = await compiled('#include <dlfcn.h>\nint main() { return !dlopen(0, RTLD_NOW); }');
  const { cache } = await build(pack(modules, { 'manifest.yaml': needs('libc') }));
  expect(cache.hits + cache.misses).toBe(1);
});

test('to a program that opens nothing, such a file is only data', async () => {
  const files = {
    'a.so': await plugIn('int gone(void); int main(void) { return gone(); }', { 'manifest.yaml': needs('absent') }),
    'b.so': Buffer.from('PK\x03\x04 and nothing more'),
  };
  const main = await compiled('int main(void) { return 3; }');
  const { artifacts, warnings, dataFiles } = await build(pack(main, { ...files, 'manifest.yaml': needs('libc') }));
  const without = await build(pack(main, { 'manifest.yaml': needs('libc') }));
  expect(warnings).toEqual([]);
  expect(artifacts['x86-64'].length).toBe(without.artifacts['x86-64'].length);
  for (const [path, bytes] of Object.entries(files)) expect(Buffer.compare(dataFiles.wasm.get(path), bytes)).toBe(0);
});
