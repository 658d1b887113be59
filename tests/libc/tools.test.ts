import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WASI } from 'node:wasi';
import { beforeAll, describe, expect, test } from 'vitest';
import { buildNative, toBitcode } from '../support/clang.ts';
import { commandFor, runCommand, translate } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { TARGETS, UNIX_TARGETS } from '../support/targets.ts';
import { hostedCommand } from '../support/wasm-host.ts';

/** `hosted` is the Wasm program under the host of `ne-cloud run`, and `wasm` under plain WASI. */
const commands = {};
const WITH_MODES = [...TARGETS.filter((target) => ['x86-64', 'arm64', 'riscv64'].includes(target)), 'hosted'];

beforeAll(async () => {
  const source = join(import.meta.dirname, 'programs/tools.c');
  const programs = await translate([await toBitcode(source, ['-O2', '-w'])], { libc: true, filesystem: true });
  commands.glibc = [await buildNative([source], ['-O2', '-w', '-lcrypt'])];
  for (const target of TARGETS) commands[target] = commandFor(target, programs[target]);
});

function commandOf(name, cwd) {
  return name === 'hosted' ? hostedCommand(commands.wasm.at(-1), 'tools', { PWD: cwd }) : commands[name];
}

const newFolder = () => realpathSync(scratchFolder());

/** In a shell script, where `"$@"` is the program. */
async function expectAsOnGlibc(names, script) {
  const outcomes = [];
  for (const name of ['glibc', ...names]) {
    const cwd = newFolder();
    writeFileSync(join(cwd, 'lines'), 'one\ntwo\nthree\n');
    outcomes.push(await runCommand(['sh', '-c', script, 'sh', ...commandOf(name, cwd)], { cwd }));
    expect(outcomes.at(-1), name).toEqual({ ...outcomes[0], code: 0, stderr: '' });
  }
  return outcomes[0].stdout;
}

/** Resolves once the program has printed something. `finish` ends its input, and gives all that it printed. */
async function start(name, part, cwd) {
  const [program, ...args] = commandOf(name, cwd);
  const child = spawn(program, [...args, part], { cwd, env: { PATH: process.env.PATH, PWD: cwd }, timeout: 60_000 });
  const closed = once(child, 'close');
  let printed = '';
  child.stdout.on('data', (chunk) => {
    printed += chunk;
  });
  await Promise.race([once(child.stdout, 'data'), closed]);
  child.stdin.on('error', () => {});
  return {
    async finish(input = '') {
      child.stdin.end(input);
      await closed;
      return printed;
    },
  };
}

test("modes, from the user's mask on", async () => {
  expect(await expectAsOnGlibc(WITH_MODES, 'umask 002; "$@" modes')).toContain('secret: 100600\nscript: 100750');
});

test('pipes, owners, times and cleanup handlers', async () => {
  expect(await expectAsOnGlibc(TARGETS, '"$@" attributes pipes cleanups')).toMatch(/inner\nouter\n$/);
});

test("glibc's extensions, and a shared mapping of a file that changes", async () => {
  expect(await expectAsOnGlibc(TARGETS, '"$@" obstacks extensions shared_mapping')).toMatch(/Bef\n.*on_exit 0\n$/s);
});

test('standard streams that are files seek, and leave the rest to the next program', async () => {
  const script = '("$@" first_line; cat) < lines; "$@" hole > new; "$@" hole >> added; cat new added';
  expect(await expectAsOnGlibc(UNIX_TARGETS, script)).toMatch(/two\nthree\na\0\0ba\0\0b$/);
  // Wine does not tell a program that its output appends.
  await expectAsOnGlibc(TARGETS, '("$@" first_line; cat) < lines; "$@" hole > new; cat new');
});

test('poll waits for standard input', async () => {
  const converse = async (name) => (await start(name, 'late_input', newFolder())).finish('late\n');
  const expected = await converse('glibc');
  expect(expected).toContain('read(0, line, sizeof line) = 5');
  for (const name of TARGETS) expect(await converse(name), name).toBe(expected);
});

test.each([
  ['refuses to read it', 28],
  ['keeps it at 0', 0],
])('a wait on the processor clock ends with a Wasm host that %s', (_, error) => {
  const wasi = new WASI({ version: 'preview1', args: ['tools', 'busy'] });
  let readings = 0n;
  function readClock(clock, _precision, result) {
    if (++readings > 1000n) throw new Error('The clock stands still');
    new DataView(instance.exports.memory.buffer).setBigUint64(result, clock === 2 ? 0n : readings * 100_000n, true);
    return clock === 2 ? error : 0;
  }
  const imports = { wasi_snapshot_preview1: { ...wasi.wasiImport, clock_time_get: readClock } };
  const instance = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(commands.wasm.at(-1))), imports);
  expect(wasi.start(instance)).toBe(0);
  expect(readings).toBeGreaterThan(10n);
});

describe('locks', () => {
  async function contest(holder, rival) {
    const cwd = newFolder();
    const holding = await start(holder, 'hold', cwd);
    const contending = await start(rival, 'contend', cwd);
    return [await holding.finish(), await contending.finish(), readdirSync(cwd).sort()];
  }

  let expected = [];
  beforeAll(async () => {
    expected = await contest('glibc', 'glibc');
    expect(expected[1]).toContain('Resource temporarily unavailable');
  });

  test('on a plain WASI host keep out, and wait for, another such program', async () => {
    expect(await contest('wasm', 'wasm')).toEqual(expected);
  });

  test.each(WITH_MODES)('on %s keep out, and wait for, a program of the system', async (name) => {
    expect(await contest(name, 'glibc')).toEqual(expected);
    expect(await contest('glibc', name)).toEqual(expected);
  });
});
