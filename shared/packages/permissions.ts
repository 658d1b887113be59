// The built-in packages that have a permission to grant. Everything that grants, asks for or shows one reads this table.
import type { Diagnostic } from '../errors/diagnostic.ts';

interface Permission {
  /** Its bit in the program, as runtime/program.h has it. */
  bit: number;
  /** What it is about, in a word. */
  subject: string;
  /** Follows "The app may", said to whoever runs it. */
  allows: string;
  /** Follows "an app", said to an author who left it out. */
  without: string;
  /** Wasm programs do not have the package at all. */
  isNativeOnly?: boolean;
}

export const PERMISSIONS: ReadonlyMap<string, Permission> = new Map([
  [
    'ne_filesystem',
    { bit: 1, subject: 'files', allows: 'read, change and delete any of your files', without: 'can open only its own' },
  ],
  [
    'ne_socket',
    {
      bit: 2,
      subject: 'network',
      allows: 'use the network, and the services that listen on this machine',
      without: 'can open no socket',
      isNativeOnly: true,
    },
  ],
]);

/** A record may come from a later service, which knows of more. */
export function meaningOf(permission: string): string {
  return PERMISSIONS.get(permission)?.allows ?? 'unknown to this version of ne-cloud';
}

export function permissionBits(permissions: readonly string[]): number {
  return permissions.reduce((bits, name) => bits | (PERMISSIONS.get(name)?.bit ?? 0), 0);
}

/** Why the app's Wasm program should not be started, if its build’s warnings give a reason. */
export function whyNotWasm(warnings: Diagnostic[]): string | undefined {
  return warnings.find(({ code }) => code === 'not_on_wasm')?.message;
}
