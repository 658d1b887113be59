import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { emptyFolder, FOLDER_VARIABLES, furnishedFolder, lines, PASSED } from '../runtime/fixtures.ts';
import { c, type Module, toBitcode } from '../support/clang.ts';
import { commandFor, run, runCommand, translate } from '../support/programs.ts';
import { underWine } from '../support/wine.ts';
import { disassemble, expectSoundHeaders, librariesOf, rebased, recklessInstructions } from './inspect.ts';

const WINDOWS = 'windows-x86-64';
let module: Module;
let program: Uint8Array;
let linux: Uint8Array;

beforeAll(async () => {
  module = await toBitcode(join(import.meta.dirname, 'programs/windows.c'), ['-O1', '-fno-pic']);
  ({ [WINDOWS]: program, 'x86-64': linux } = await translate([module], { targets: [WINDOWS, 'x86-64'] }));
});

const runPart = (args, options = {}) => run(WINDOWS, program, { args, ...options });

describe('by inspection', () => {
  test('the headers ask for ASLR and DEP, leave no gaps, and give all the code a handler', () => {
    expectSoundHeaders(program);
    expect(librariesOf(program)).toEqual(['advapi32.dll', 'kernel32.dll', 'ntdll.dll']);
  });

  test('no code uses the red zone or skips a page of the stack, as that for Linux does', () => {
    expect(recklessInstructions(disassemble(program))).toEqual([]);
    expect(recklessInstructions(disassemble(linux)).join()).toMatch(/(?=.*subq)(?=.*-0x\w+\(%rsp)/s);
  });

  test('the bytes are the same each time', async () => {
    expect(Buffer.compare((await translate([module], { targets: [WINDOWS] }))[WINDOWS], program)).toBe(0);
  });

  test.each([
    ['_Alignas(1 << 17) volatile char data[1];', 'link_failed', /aligns something to 131072 bytes/],
    ['volatile char data[2000 << 20];', 'static_data_too_large', /Windows has room for 1,904 MiB/],
  ])('what Windows would not load is refused: %s', async (data, code, message) => {
    const modules = [await toBitcode(c(`${data} int ne_core_main() { return *data; }`))];
    await expect(translate(modules, { targets: [WINDOWS] })).rejects.toMatchObject({ code, message });
  });
});

describe('under Wine', () => {
  test('odd names, other spellings, long paths, and files that are deleted while open', async () => {
    expect(await runPart(['files'])).toEqual(PASSED);
  });

  test('no spelling gets round the permissions', async () => {
    const cwd = furnishedFolder(WINDOWS);
    expect(await runPart(['permissions'], { cwd, env: FOLDER_VARIABLES })).toEqual(PASSED);
    expect(readFileSync(join(cwd, 'secret.txt'), 'utf8')).toBe('secret');
  });

  test('arguments and variables arrive whole, in UTF-8', async () => {
    const args = ['', 'två ord 😀', 'a"b', 'c\\\\"d e\\', '\\\\f', '*'];
    const [cwd, env] = [emptyFolder(), { GREETING: 'grüß 😀', NE_TEMP_DIR: 'C:\\Users\\Zoë\\' }];
    const { stdout } = await runPart(['print', ...args, 'GREETING', 'NE_TEMP_DIR', 'PWD'], { cwd, env });
    expect(stdout).toBe(lines(...args, 'grüß 😀', '/c/Users/Zoë', `/z${cwd}`));
  });

  test('its own folders are where they would be on Linux, and private', async () => {
    const [home, shared] = [emptyFolder(), emptyFolder()];
    const { stdout } = await runPart(['folders'], { env: { HOME: home, TMPDIR: shared } });
    const [own, temporary] = stdout.split('\n');
    expect(own).toMatch(new RegExp(`^/z${home}/.local/share/ne-cloud/private/\\w{64}$`));
    expect(temporary).toMatch(new RegExp(`^/z${shared}/ne-cloud-\\d+/temporary/\\w{64}$`));
    expect(statSync(own.slice(2)).mode & 0o707).toBe(0o700);
  });

  test('it reads the files beside it only in a bundle', async () => {
    const folder = join(emptyFolder(), 'bündle');
    mkdirSync(folder);
    writeFileSync(join(folder, 'data.txt'), 'data');
    copyFileSync(commandFor(WINDOWS, program).at(-1), join(folder, 'app.exe'));
    const load = () => runCommand(underWine(join(folder, 'app.exe')), { args: ['load', 'data.txt'] });
    expect((await load()).stdout).toBe('cannot\n');
    writeFileSync(join(folder, 'manifest.yaml'), '');
    expect((await load()).stdout).toBe('data\n');
  });

  test('it works when its relocations move it elsewhere', async () => {
    expect(await run(WINDOWS, rebased(program, 0x1234_5678_0000n), { args: ['addresses'] })).toEqual(PASSED);
  });

  test.each([
    ['timer', 100],
    ['null', 139],
    ['run-data', 139],
    ['overflow', 139],
    ['divide', 136],
  ])('%s ends it with %i', async (part, code) => {
    expect(await runPart([part])).toEqual({ code, stdout: '', stderr: '' });
  });

  test('Ctrl-C interrupts a loop', async () => {
    const [command, ...args] = commandFor(WINDOWS, program);
    const child = spawn(command, [...args, 'control-c'], { timeout: 60_000, killSignal: 'SIGKILL' });
    child.stdout.once('data', () => child.kill('SIGINT'));
    expect(await once(child, 'close')).toEqual([102, null]);
  });

  test('it refuses to start where confinement is required', async () => {
    expect(await runPart(['print', 'x'], { env: { NE_SANDBOX: 'require' } })).toEqual({
      code: 125,
      stdout: '',
      stderr: expect.stringMatching(/^ne: cannot confine this program:/),
    });
  });
});
