import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ERRNO } from './errno.ts';
import { GuestMemory } from './guest-memory.ts';
import { Mailbox } from './mailbox.ts';
import { wasiCalls } from './run-program.ts';
import { Terminal } from './terminal.ts';

test('the runner answers every call that the runtime declares', () => {
  const header = readFileSync(new URL('../../../../runtime/wasi/wasi.h', import.meta.url), 'utf8');
  const declared = Array.from(header.matchAll(/WASI\((\w+)\)\(/g), ([, name]) => name);
  expect(Object.keys(wasiCalls({ args: [], variables: [] }))).toEqual(
    expect.arrayContaining([...declared, 'sched_yield']),
  );
});

/** Waits as a scheduler of threads does, for several things at once. Returns each event's index and error. */
function poller(input) {
  const whole = new WebAssembly.Memory({ initial: 1 });
  const memory = new GuestMemory(() => whole);
  const terminal = new Terminal(
    { input },
    () => {},
    () => {},
  );
  const calls = wasiCalls({ args: [], variables: [], memory, terminal, descriptors: [{ stream: 'stdin' }] });
  return (...wanted) => {
    for (const [index, { fd, ms }] of wanted.entries()) {
      const subscription = memory.result(index * 48, 48);
      subscription.setBigUint64(0, BigInt(index), true);
      subscription.setUint8(8, ms === undefined ? 1 : 0);
      subscription.setUint32(16, fd ?? 1, true);
      subscription.setBigUint64(24, BigInt((ms ?? 0) * 1e6), true);
    }
    calls.poll_oneoff(0, 1000, wanted.length, 2000);
    const events = Array.from({ length: memory.view(2000, 4).getUint32(0, true) }, (_, at) =>
      memory.view(1000 + at * 32, 32),
    );
    return events.map((event) => [event.getUint32(0, true), event.getUint16(8, true)]);
  };
}

test('a wait ends at the first of its times, at typed input, or at a closed descriptor', () => {
  const mailbox = new Mailbox();
  const poll = poller(mailbox.buffer);
  const NEVER = { ms: 600_000 };
  expect(poll(NEVER, { ms: 2 }, { fd: 0 })).toEqual([[1, 0]]);
  expect(poll({ fd: 0 }, { ms: 0 })).toEqual([[1, 0]]);
  expect(poll(NEVER, { fd: 9 }, { fd: 0 })).toEqual([[1, ERRNO.BADF]]);
  mailbox.put(new Uint8Array([65]));
  expect(poll(NEVER, { fd: 0 })).toEqual([[1, 0]]);
});
