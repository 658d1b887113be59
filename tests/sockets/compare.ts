import { expect } from 'vitest';
import type { Target } from '#shared/targets';
import type { Module } from '../support/clang.ts';
import { commandFor, type Outcome, runCommand, translate } from '../support/programs.ts';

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
