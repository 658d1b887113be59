import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Target } from '#shared/targets';
import {
  commandFor,
  onAllTargets,
  type Programs,
  type RunOptions,
  run,
  runAll,
  runCommand,
} from '../support/programs.ts';
import { UNIX_TARGETS } from '../support/targets.ts';
import {
  build,
  emptyFolder,
  FOLDER_VARIABLES,
  furnishedFolder,
  HASH,
  lines,
  PASSED,
  runFurnished,
} from './fixtures.ts';

test('every file operation works in the private folder, with no permission', async () => {
  const programs = await build('files.c');
  expect(await runAll(programs)).toEqual(onAllTargets(PASSED));
  const preopens = { '/app/private': emptyFolder(), '/app/temporary': emptyFolder() };
  const env = { NE_PRIVATE_DIR: '/app/private', NE_TEMP_DIR: '/app/temporary' };
  expect(await run('wasm', programs.wasm, { preopens, env })).toEqual(PASSED);
  expect(await run('wasm', programs.wasm, { preopens: { '.': emptyFolder() }, env: { PWD: '' } })).toEqual(PASSED);
});

test.each(['denied', 'granted'])('other files are %s', async (mode) => {
  const programs = await build('permissions.c', { filesystem: mode === 'granted' });
  expect(await runFurnished(programs, { args: [mode] })).toEqual(onAllTargets(PASSED));
});

describe('folders', () => {
  let programs: Programs;
  let permitted: Programs;
  beforeAll(async () => {
    [programs, permitted] = await Promise.all([build('folders.c'), build('folders.c', { filesystem: true })]);
  });

  async function foldersOf(target: Target, options: RunOptions) {
    const { stdout, code } = await run(target, programs[target], options);
    expect(code).toBe(0);
    return Object.fromEntries(
      stdout
        .trim()
        .split('\n')
        .map((line) => line.split('=')),
    );
  }

  const sharedName = (target: Target) => `ne-cloud-${target === 'wasm' ? 'wasm' : process.geteuid?.()}`;

  describe.each(UNIX_TARGETS)('on %s', (target) => {
    test("belong to the upload's hash by default", async () => {
      const [cwd, home, shared] = [emptyFolder(), emptyFolder(), emptyFolder()];
      const folders = await foldersOf(target, { cwd, env: { HOME: home, TMPDIR: `${shared}/` } });
      expect(folders).toEqual({
        private: `${home}/.local/share/ne-cloud/private/${HASH}`,
        temporary: `${shared}/${sharedName(target)}/temporary/${HASH}`,
        public: cwd,
        working: cwd,
      });
      expect(readFileSync(join(folders.private, 'note'), 'utf8')).toBe('note');
      if (target !== 'wasm') expect(statSync(folders.private).mode & 0o777).toBe(0o700);

      const args = [`${folders.private}/note`, `${folders.private}/../${'f'.repeat(64)}/note`];
      expect((await run(target, programs[target], { args, env: { HOME: home } })).stdout).toBe(
        lines('read=note', 'read=13'),
      );
    });

    test('can be named, through links and before they exist', async () => {
      const cwd = furnishedFolder();
      symlinkSync(join(cwd, 'private-not'), join(cwd, 'link'));
      const env = { XDG_DATA_HOME: `${cwd}/data`, NE_TEMP_DIR: 'link/a/b/', NE_FILES_DIR: './files' };
      expect(await foldersOf(target, { cwd, env })).toMatchObject({
        private: `${cwd}/data/ne-cloud/private/${HASH}`,
        temporary: `${cwd}/private-not/a/b`,
        public: `${cwd}/files`,
      });
    });

    test('avoid a link that someone planted in the shared temporary folder', async () => {
      const [home, shared, victim] = [emptyFolder(), emptyFolder(), emptyFolder()];
      symlinkSync(victim, join(shared, sharedName(target)));
      const { temporary } = await foldersOf(target, { env: { HOME: home, TMPDIR: shared } });
      expect([temporary, readdirSync(victim)]).toEqual([`${home}/.cache/ne-cloud/temporary/${HASH}`, []]);
    });

    test('cannot be redirected by a link that an earlier run made', async () => {
      const cwd = furnishedFolder();
      const args = [`${cwd}/secret.txt`];
      for (const variable of ['NE_TEMP_DIR', 'NE_FILES_DIR']) {
        const env = { ...FOLDER_VARIABLES, [variable]: 'private/out' };
        expect((await run(target, programs[target], { cwd, env, args })).stdout).toBe('read=13\n');
      }
    });

    test('are not created for a permitted program that does not ask for them', async () => {
      const home = emptyFolder();
      const options = { cwd: furnishedFolder(), env: { HOME: home, TMPDIR: home }, args: ['secret.txt', 'missing'] };
      expect((await run(target, permitted[target], options)).stdout).toBe(lines('read=secret', 'read=2'));
      expect(readdirSync(home)).toEqual([]);
    });
  });

  test('avoid a shared temporary folder that others can write to', async () => {
    const [home, shared] = [emptyFolder(), emptyFolder()];
    mkdirSync(join(shared, sharedName('x86-64')));
    chmodSync(join(shared, sharedName('x86-64')), 0o777);
    const { temporary } = await foldersOf('x86-64', { env: { HOME: home, TMPDIR: shared } });
    expect(temporary).toBe(`${home}/.cache/ne-cloud/temporary/${HASH}`);
  });

  test('a permitted native program can open /dev/stdin when it is a pipe', async () => {
    const pipeline = ['bash', '-c', 'printf piped | "$@"', 'bash', ...commandFor('x86-64', permitted['x86-64'])];
    expect((await runCommand(pipeline, { args: ['/dev/stdin'] })).stdout).toBe('read=piped\n');
  });

  describe('on Wasm with no variables', () => {
    const env = { HOME: '', TMPDIR: '', PWD: '' };

    test('are missing when nothing is preopened', async () => {
      expect(await foldersOf('wasm', { env, preopens: {} })).toEqual({
        private: '13',
        temporary: '13',
        public: '/',
        working: '/',
      });
    });

    test.each([
      ['.', ''],
      ['/data', '/data'],
    ])('go into a lone preopen called %s, once they are asked for', async (name, path) => {
      const folder = emptyFolder();
      await run('wasm', programs.wasm, { env, preopens: { [name]: folder }, args: ['missing'] });
      expect(readdirSync(folder)).toEqual([]);
      const folders = await foldersOf('wasm', { env, preopens: { [name]: folder } });
      expect(folders.private).toBe(`${path}/.ne-cloud/private/${HASH}`);
      expect(readdirSync(join(folder, '.ne-cloud/private', HASH))).toEqual(['note']);
    });

    test('relative and absolute preopens make one tree', async () => {
      const [root, working] = [furnishedFolder(), join(furnishedFolder(), 'files')];
      const preopens = { '/': root, '.': working, '/deep/down': root };
      const args = ['secret.txt', '/secret.txt', '/deep/down/../down/files/data.txt', '/deep/missing'];
      const { stdout } = await run('wasm', permitted.wasm, { env, preopens, args });
      expect(stdout).toBe(lines('read=public', 'read=secret', 'read=data', 'read=2'));
    });
  });
});
