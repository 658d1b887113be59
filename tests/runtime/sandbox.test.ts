import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import type { Target } from '#shared/targets';
import { packagesDir, projectRoot } from '#translator/model/locations';
import { TARGET_TABLE } from '#translator/model/target-table';
import { RUNTIME_SOURCES } from '#translator/toolchain/build-runtime';
import { buildToolchain } from '#translator/toolchain/build-toolchain';
import { runTool } from '#translator/toolchain/run-tool';
import type { Toolchain } from '#translator/toolchain/toolchain';
import { type Programs, run, runCommand } from '../support/programs.ts';
import { build, emptyFolder, FOLDER_VARIABLES, furnishedFolder, programPath } from './fixtures.ts';

const [HOST, EMULATED] = process.arch === 'arm64' ? (['arm64', 'x86-64'] as const) : (['x86-64', 'arm64'] as const);
const [OK, EPERM, ENOENT, ESRCH, EBADF, EACCES, EXDEV, EINVAL] = [0, 1, 2, 3, 9, 13, 18, 22];

const WITH_SOCKETS = '-Wl,--undefined=__ne_add_socket_rules,--undefined=__ne_keep_name_files';

let toolchain: Toolchain;
beforeAll(async () => {
  toolchain = await buildToolchain();
});

async function linkRawCalls(target: Target, flags: string[]) {
  const output = join(emptyFolder(), 'raw-calls');
  await runTool(toolchain.llvm.tool('clang'), [
    ...[
      `--target=${TARGET_TABLE[target].triple}`,
      '-O1',
      '-ffreestanding',
      '-nostdlibinc',
      '-nostdlib',
      '-static',
      '-fno-pic',
    ],
    ...['-fuse-ld=lld', '-Wl,--gc-sections,-z,nostart-stop-gc,--undefined=__ne_make_own_folders', ...flags],
    ...[`-I${packagesDir}`, `-I${join(projectRoot, RUNTIME_SOURCES)}`, programPath('raw-calls.c')],
    ...[await toolchain.runtime.archive(target), '-o', output],
  ]);
  return output;
}

describe('the kernel', () => {
  // What each raw system call gives: with no sandbox, with no permission, and with ne_filesystem.
  const OUTCOMES = {
    'read inherited': [OK, EBADF, OK],
    'create private': [OK, OK, OK],
    'create temporary': [OK, OK, OK],
    'read public': [OK, OK, OK],
    'write public': [OK, EACCES, OK],
    'link public': [OK, EXDEV, OK],
    'read outside': [OK, EACCES, OK],
    'read through link': [OK, EACCES, OK],
    'write outside': [OK, EACCES, OK],
    'create outside': [OK, EACCES, OK],
    'list outside': [OK, EACCES, OK],
    'move outside': [OK, EACCES, OK],
    'open with no access mode': [OK, EPERM, EPERM],
    'truncate by path': [OK, EPERM, EPERM],
    'truncate by opening': [OK, EPERM, EPERM],
    'change mode': [OK, EPERM, EPERM],
    'change mode of its own': [OK, EPERM, EPERM],
    'change mode of public': [OK, EPERM, EPERM],
    'change mode by a path descriptor': [EBADF, EPERM, EPERM],
    'change mode of input': [OK, EPERM, EPERM],
    'make set-user-id': [OK, EPERM, EPERM],
    'lock its own': [OK, EPERM, EPERM],
    'lock input': [OK, EPERM, EPERM],
    'renumber input': [OK, EPERM, EPERM],
    'change time by path': [OK, EPERM, EPERM],
    'create set-user-id': [OK, EPERM, EPERM],
    'delete outside': [OK, EACCES, OK],
    'connect to loopback': [OK, EPERM, EPERM],
    'open a socket as ne_socket does': [OK, EPERM, EPERM],
    'connect to a local socket': [OK, EPERM, EPERM],
    fork: [OK, EPERM, EPERM],
    'fork by clone3': [EINVAL, EPERM, EPERM],
    'clone with other flags': [EINVAL, EPERM, EPERM],
    'interrupt another process': [ESRCH, EPERM, EPERM],
    'wake a thread': [OK, EPERM, EPERM],
    'lock with priorities': [OK, EPERM, EPERM],
    'execute a missing file': [ENOENT, EPERM, EPERM],
    'map data': [OK, OK, OK],
    'map code': [OK, EPERM, EPERM],
    'turn data into code': [OK, EPERM, EPERM],
    'make a guard page': [OK, EPERM, EPERM],
    'remap code': [OK, EPERM, EPERM],
  };

  const IN_THREAD = ['-DIN_THREAD', WITH_SOCKETS];
  const FOR_THREADS = ['wake a thread', 'make a guard page'];
  const FOR_SOCKETS = [...FOR_THREADS, 'open a socket as ne_socket does'];

  test.each([
    ['allows all of it to a program with no sandbox', 0, ['-DPERMISSIONS=0', '-DUNCONFINED'], []],
    ['keeps a program with no permission to its own folders', 1, ['-DPERMISSIONS=0'], []],
    ['gives a program with ne_filesystem files and nothing more', 2, ['-DPERMISSIONS=1'], []],
    ['holds a second thread with no permission', 1, ['-DPERMISSIONS=0', ...IN_THREAD], FOR_THREADS],
    ['holds a second thread with ne_filesystem', 2, ['-DPERMISSIONS=1', ...IN_THREAD], FOR_THREADS],
    ['holds a second thread with ne_socket', 1, ['-DPERMISSIONS=2', ...IN_THREAD], FOR_SOCKETS],
    ['holds a second thread with both', 2, ['-DPERMISSIONS=3', ...IN_THREAD], FOR_SOCKETS],
  ])('%s', async (_, column, flags, alsoAllowed) => {
    const program = await linkRawCalls(HOST, flags);
    const cwd = furnishedFolder();
    const tcp = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    const local = createServer((socket) => socket.destroy()).listen(join(cwd, 'private/socket'));
    try {
      await Promise.all([once(tcp, 'listening'), once(local, 'listening')]);
      const command = ['sh', '-c', 'exec "$@" 3<secret.txt', 'sh', program, `${(tcp.address() as AddressInfo).port}`];
      const { stdout } = await runCommand(command, { cwd, env: FOLDER_VARIABLES });
      expect(stdout.trim().split('\n')).toEqual(
        Object.entries(OUTCOMES).map(([call, gives]) => `${call}=${alsoAllowed.includes(call) ? OK : gives[column]}`),
      );
      if (column === 1) expect(readFileSync(join(cwd, 'secret.txt'), 'utf8')).toBe('secret');
    } finally {
      tcp.close();
      local.close();
    }
  });

  const TCP_AND_UDP = ['tcp', 'udp over ipv6', 'listen', 'send', 'set a common option'];
  const NEVER = [
    ...['set another option', 'local', 'netlink', 'packet', 'raw', 'name the local socket that is input'],
    ...['send a message, as could pass a descriptor', 'open the list of hosts', 'read outside'],
  ];

  test.each([
    ['all of it with no sandbox', ['-DPERMISSIONS=0', '-DUNCONFINED'], [...TCP_AND_UDP, ...NEVER]],
    ['none of it without ne_socket', ['-DPERMISSIONS=0', WITH_SOCKETS], []],
    ['only TCP and UDP with ne_socket', ['-DPERMISSIONS=2', WITH_SOCKETS], TCP_AND_UDP],
    ['the same to a second thread', ['-DPERMISSIONS=2', ...IN_THREAD], TCP_AND_UDP],
  ])('of the network, allows %s', async (_, flags, allowed) => {
    const program = await linkRawCalls(HOST, flags);
    const alone = ['unshare', '--map-root-user', '--net', 'sh', '-c', 'busybox ip link set lo up && exec "$0" sockets'];
    const { stdout } = await runCommand([...alone, program], { cwd: furnishedFolder(), env: FOLDER_VARIABLES });
    expect(stdout.match(/^.*(?==)/gm)).toEqual([...TCP_AND_UDP, ...NEVER]);
    expect(stdout.match(/^.*(?==0$)/gm) ?? []).toEqual(allowed);
  });

  test('lets a program that links chmod and locks use them on what it was given, and nothing else', async () => {
    const linked = '-Wl,--undefined=__ne_os_set_mode,--undefined=__ne_os_lock';
    const program = await linkRawCalls(HOST, ['-DPERMISSIONS=1', linked]);
    async function allowedWith(variables) {
      const cwd = furnishedFolder();
      const command = ['sh', '-c', 'exec "$@" <secret.txt', 'sh', program];
      const { stdout } = await runCommand(command, { cwd, env: { ...FOLDER_VARIABLES, ...variables(cwd) } });
      return stdout.match(/^(change mode|make|lock|renumber|read outside|write public).*(?==0$)/gm);
    }
    const oneFolder = (cwd) => ({ NE_DIR_1: join(cwd, 'private-not') });
    expect(await allowedWith(oneFolder)).toEqual(['lock its own']);
    expect(await allowedWith((cwd) => ({ ...oneFolder(cwd), NE_FILES_DIR: '' }))).toEqual([
      'change mode of its own',
      'lock its own',
    ]);
    expect(await allowedWith(() => ({}))).toEqual([
      ...['write public', 'read outside', 'change mode', 'change mode of its own', 'change mode of public'],
      ...['change mode of input', 'lock its own', 'lock input'],
    ]);
  });
});

test.each([HOST, EMULATED])('nothing that an upload can define is used before confinement on %s', async (target) => {
  const namesIn = async (file: string, ...flags: string[]) =>
    (await runTool(toolchain.llvm.tool('llvm-nm'), ['--format=just-symbols', ...flags, file]))
      .split('\n')
      .filter(Boolean);
  // With the step into the program cut, the linker keeps only what can be reached before it.
  const cut = ['-DPERMISSIONS=2', WITH_SOCKETS, '-Wl,--wrap=__ne_run,--defsym=__wrap___ne_run=0x1000'];
  const kept = new Set(await namesIn(await linkRawCalls(target, cut)));
  const used = (await namesIn(await toolchain.runtime.archive(target), '--extern-only', '--defined-only')).filter(
    (name) => kept.has(name),
  );
  expect(used).toEqual(expect.arrayContaining(['__ne_apply_seccomp', '__ne_resolve', '__ne_os_make_directory']));
  // The linker makes a __dso_handle of its own, used or not.
  expect(used.filter((name) => !/^__(ne_|dso_handle$)/.test(name))).toEqual(['_start']);
});

describe('NE_SANDBOX', () => {
  let programs: Programs;
  beforeAll(async () => {
    programs = await build('life.c');
  });

  const start = (target: Target, mode: string) =>
    run(target, programs[target], { args: ['return'], env: { NE_SANDBOX: mode } });
  const refusal = { code: 125, stdout: '', stderr: expect.stringMatching(/^ne: cannot confine this program: /) };

  test('require runs the program where it can be confined, and none of it elsewhere', async () => {
    expect(await start(HOST, 'require')).toMatchObject({ code: 3, stderr: '' });
    expect(await start('wasm', 'require')).toMatchObject({ code: 3, stderr: '' });
    expect(await start(EMULATED, 'require')).toEqual(refusal);
    expect(await start(EMULATED, 'auto')).toMatchObject({ code: 3, stderr: '' });
  });

  test('probe only tells whether it can be', async () => {
    expect(await start(HOST, 'probe')).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(await start(EMULATED, 'probe')).toEqual(refusal);
  });

  test('a misspelt value runs nothing', async () => {
    expect(await start(HOST, 'required')).toEqual({
      code: 125,
      stdout: '',
      stderr: 'ne: NE_SANDBOX must be auto, require or probe\n',
    });
  });
});
