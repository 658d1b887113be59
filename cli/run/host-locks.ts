// The system's own advisory locks, so that a Wasm program and a native one keep each other out. Node has no call for them.
import { createRequire } from 'node:module';
import { isThin } from '../edition.ts';

/** Where ne_system_lock has its members. */
const LOCK = { family: 0, action: 4, type: 8, holder: 12, start: 16, size: 24 } as const;
/** And Linux's struct flock, which numbers the types alike. */
const FLOCK = { type: 0, start: 8, size: 16, holder: 24, bytes: 32 } as const;
const WHOLE_FILE = 2;
const TRY = 1;
/** fcntl's, by family and then by action. */
const COMMANDS = [
  [5, 6, 7],
  [36, 37, 38],
];
/** flock's, by type. */
const OPERATIONS = [1, 2, 8];
const WITHOUT_WAITING = 4;
const EINVAL = 22;

interface System {
  fcntl(descriptor: number, command: number, range: Buffer): number;
  flock(descriptor: number, operation: number): number;
  errno(): number;
}

let system: System | undefined;

function loadSystem(): System {
  const koffi: typeof import('koffi') = createRequire(import.meta.url)('koffi');
  const libc = koffi.load('libc.so.6');
  return {
    fcntl: libc.func('int fcntl(int, int, void *)'),
    flock: libc.func('int flock(int, int)'),
    errno: () => koffi.errno(),
  };
}

/** The thin package has no native code to make the calls with. */
export const HAS_LOCKS = process.platform === 'linux' && !isThin;

/** Carries out an ne_system_lock, and returns 0 or a negated error number. */
export function applyLock(descriptor: number, lock: Buffer): number {
  system ??= loadSystem();
  const family = lock.readUInt32LE(LOCK.family);
  const action = lock.readUInt32LE(LOCK.action);
  const type = lock.readUInt32LE(LOCK.type);
  const operation = OPERATIONS[type];
  if (operation === undefined) return -EINVAL;
  if (family === WHOLE_FILE) {
    return system.flock(descriptor, operation | (action === TRY ? WITHOUT_WAITING : 0)) < 0 ? -system.errno() : 0;
  }
  const command = COMMANDS[family]?.[action];
  if (command === undefined) return -EINVAL;
  const range = Buffer.alloc(FLOCK.bytes);
  range.writeUInt16LE(type, FLOCK.type);
  lock.copy(range, FLOCK.start, LOCK.start, LOCK.size + 8);
  if (system.fcntl(descriptor, command, range) < 0) return -system.errno();
  lock.writeUInt32LE(range.readUInt16LE(FLOCK.type), LOCK.type);
  lock.writeInt32LE(range.readInt32LE(FLOCK.holder), LOCK.holder);
  range.copy(lock, LOCK.start, FLOCK.start, FLOCK.size + 8);
  return 0;
}
