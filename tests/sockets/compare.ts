import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Target } from '#shared/targets';
import type { Module } from '../support/clang.ts';
import { commandFor, type Outcome, runCommand, translate } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { TARGETS } from '../support/targets.ts';

/** The targets whose programs read the files of `inNamespace`. */
export const ON_LINUX: Target[] = TARGETS.filter((target) => !target.startsWith('windows'));

const ETC = {
  hosts: '127.0.0.1 localhost\n127.0.0.5 listed.test alias # a comment\n',
  'resolv.conf': 'nameserver 127.0.0.53\nsearch test\n',
  services: 'game 7777/tcp\n',
  'nsswitch.conf': 'hosts: files dns\nservices: files\n',
};

/** With no network but a loopback of its own, and nothing in /etc but those files. */
export function inNamespace(command: string[]): string[] {
  const etc = scratchFolder();
  for (const [name, text] of Object.entries(ETC)) writeFileSync(join(etc, name), text);
  const setUp = 'busybox ip link set lo up && mount --bind "$0" /etc && exec "$@"';
  const resolver = [process.execPath, join(import.meta.dirname, 'resolver.ts')];
  return ['unshare', '--map-root-user', '--net', '--mount', 'sh', '-c', setUp, etc, ...resolver, ...command];
}

/** With the permission, on each of these targets that has sockets. `around` may put each command inside another. */
export async function expectAsNative(
  modules: Module[],
  native: string,
  among: readonly Target[],
  around = (command: string[]): string[] => command,
): Promise<void> {
  const targets = among.filter((target) => target !== 'wasm');
  const programs = await translate(modules, { libc: true, permissions: ['ne_socket'], targets });
  const expected = await runCommand(around([native]));
  expect(expected).toMatchObject({ code: 0, stdout: expect.stringContaining('\n'), stderr: '' });
  for (const target of targets) {
    const comparable = ({ stdout, ...rest }: Outcome): Outcome => ({
      ...rest,
      stdout: target === 'windows-x86-64' ? stdout.replace(/^NOT_UNDER_WINE.*/gm, '') : stdout,
    });
    const outcome = await runCommand(around(commandFor(target, programs[target] as Uint8Array)));
    expect(comparable(outcome), target).toEqual(comparable(expected));
  }
}
