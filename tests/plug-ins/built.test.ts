// Hosts and plug-ins that our tools build, against the same that clang builds for glibc's loader.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { findLlvm } from '#translator/model/find-llvm';
import { newUser } from '../cli/command.ts';
import { onAllTargets, runAll, runCommand } from '../support/programs.ts';
import { startService } from '../support/service.ts';
import { newWorkshop } from '../tools/workshop.ts';

const MANIFEST = '- dependency: {name: ne_filesystem, major: 1}\n';

async function buildBoth(name: string) {
  const folder = join(import.meta.dirname, name);
  const files = Object.fromEntries(readdirSync(folder).map((file) => [file, readFileSync(join(folder, file))]));
  const [ours, native] = [newWorkshop({ ...files, 'manifest.yaml': MANIFEST }), newWorkshop(files)];
  const built = await ours.sh('. ./build.sh');
  expect(built.code, built.stderr).toBe(0);
  const clang = findLlvm().tool('clang');
  const env = { CC: clang, CXX: `${clang} --driver-mode=g++`, LD_LIBRARY_PATH: '.:plugins' };
  const expected = await runCommand(['sh', '-ec', '. ./build.sh; ./host'], { cwd: native.folder, env });
  expect(expected).toMatchObject({ code: 0, stderr: '' });
  return { ours, expected };
}

test('C: names, scopes, needs, reopening and the order of starting and ending', async () => {
  const { ours, expected } = await buildBoth('c');
  const plugIns = ['left.so', 'right.so', 'loose.so', 'unfinished.so'];
  const programs = await ours.translate('host', ...plugIns, '--data', 'plugins', '--data', 'notes.so');
  expect(await runAll(programs, { cwd: ours.folder })).toEqual(onAllTargets(expected));

  const { diagnostics, artifacts, bundles } = await ours.json(['translate', 'packed.ne', '--bundles']);
  expect(diagnostics).toMatchObject([{ code: 'unusable_plug_in', file: 'unfinished.so' }]);
  const read = (path: string) => readFileSync(join(ours.folder, path));
  const bundle = unzipSync(read(bundles.wasm.path));
  expect(Buffer.from(bundle['plugins/two.so']).equals(read('plugins/two.so'))).toBe(true);
  expect(read('plugins/one.so').includes('counter.c')).toBe(true);
  for (const files of [bundle, unzipSync(read(artifacts.portable.path))]) {
    const [module] = Object.values(unzipSync(files['plugins/one.so']));
    expect(Buffer.from(module).includes('counter.c')).toBe(false);
  }

  const again = await ours.json(['translate', artifacts.portable.path, '-o', 'again']);
  const program = join(ours.folder, again.artifacts[process.arch === 'x64' ? 'x86-64' : 'arm64'].path);
  expect(await runCommand([program], { cwd: ours.folder })).toEqual(expected);
});

test('C++: exceptions, type information, and what inline functions and templates share', async () => {
  const { ours, expected } = await buildBoth('cxx');
  expect(await runAll(await ours.translate('host', 'square.so', 'circle.so'))).toEqual(onAllTargets(expected));
});

test('threads open and close one plug-in at once, and each has its own error and variables', async () => {
  const { ours, expected } = await buildBoth('threads');
  expect(await runAll(await ours.translate('host', 'busy.so', 'kept.so', 'pool.so'))).toEqual(onAllTargets(expected));
});

test('a package of plug-ins alone is published, and an app opens its newest version', async () => {
  const service = await startService();
  onTestFinished(() => service.close());
  const user = newUser({ NE_URL: service.url, NE_LINKER_IDLE_SECONDS: '1' });
  user.write({
    'extra.c': 'int answer(void) { return ANSWER; }',
    'app/manifest.yaml': '- dependency: {name: extras, major: 1}\n',
    'app/main.c': `#include <dlfcn.h>
      #include <unistd.h>
      int main(void) { return access("extra.so", R_OK) ?: ((int (*)(void))dlsym(dlopen("./extra.so", RTLD_NOW), "answer"))(); }`,
  });
  for (const answer of [4, 5]) {
    const release = `extras_1.${answer}.0.ne`;
    await user.ne(['cc', '-shared', `-DANSWER=${answer}`, 'extra.c', '-o', 'extra.so']);
    await user.json(['build', 'extra.so', '-o', release]);
    await user.json(['publish', release]);
    // An upload that the service has not seen.
    user.write({ 'app/round.txt': release });
    await user.json(['build', '--libc', 'app/main.c', '--data', 'app/round.txt', '-o', 'app.ne']);
    expect(await user.ne(['run', 'app.ne'])).toMatchObject({ code: answer });
  }
});
