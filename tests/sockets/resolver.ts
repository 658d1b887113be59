// Runs its arguments as a command, beside a resolver that knows one name. `inNamespace` starts it in a namespace.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';

const KNOWN = Buffer.from('\x05known\x04test\0');
const [HEADER_SIZE, TYPE_A] = [12, 1];

function answer(query: Buffer): Buffer {
  const nameEnd = query.indexOf(0, HEADER_SIZE) + 1;
  const type = query.readUInt16BE(nameEnd);
  const isKnown = query.subarray(HEADER_SIZE, nameEnd).equals(KNOWN);
  const address = type === TYPE_A ? [127, 0, 0, 7] : [...Buffer.alloc(15), 1];
  const header = [0x81, isKnown ? 0x80 : 0x83, 0, 1, 0, Number(isKnown), 0, 0, 0, 0];
  const record = isKnown ? [0xc0, HEADER_SIZE, 0, type, 0, 1, 0, 0, 0, 60, 0, address.length, ...address] : [];
  return Buffer.from([...query.subarray(0, 2), ...header, ...query.subarray(HEADER_SIZE, nameEnd + 4), ...record]);
}

const [program = '', ...args] = process.argv.slice(2);
const resolver = createSocket('udp4');
resolver.on('message', (query, { port, address }) => resolver.send(answer(query), port, address));
resolver.bind(53, '127.0.0.53', () =>
  spawn(program, args, { stdio: 'inherit' }).on('close', (code) => process.exit(code ?? 1)),
);
