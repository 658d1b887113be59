import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Readable } from 'node:stream';

export interface LinkerResult {
  succeeded: boolean;
  program: Buffer;
  messages: string;
}

const ARGUMENTS_FILE = 'arguments';
const LARGEST_KEPT = 64 * 1024;

/** A new file, or one that is first emptied, can cost a file system more than a small link costs lld. */
function overwrite(path: string, bytes: Uint8Array): void {
  const file = fs.openSync(path, fs.constants.O_WRONLY | fs.constants.O_CREAT);
  try {
    fs.writeFileSync(file, bytes);
    fs.ftruncateSync(file, bytes.length);
  } finally {
    fs.closeSync(file);
  }
}

async function readUntil(stream: Readable, mark: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let end = '';
  for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
    chunks.push(chunk);
    end = (end + chunk.subarray(-mark.length).toString('latin1')).slice(-mark.length);
    if (end === mark) return Buffer.concat(chunks).subarray(0, -mark.length);
  }
  throw new Error('The linker has ended');
}

/** Runs lld in the working directory, one link at a time: resident where the host has the library for it. */
export class Linker {
  readonly #lld: string;
  readonly #resident: ChildProcess | undefined;

  constructor(lld: string, residentLibrary: string | undefined) {
    this.#lld = lld;
    if (!residentLibrary) return;
    this.#resident = spawn(lld, [], {
      // LD_PRELOAD would split a whole path at its spaces. Binding symbols now saves each link from doing it.
      env: { LD_LIBRARY_PATH: dirname(residentLibrary), LD_PRELOAD: basename(residentLibrary), LD_BIND_NOW: '1' },
      stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
    });
    // Without its linker a worker is no use, and the pool replaces one that ends.
    this.#resident.on('exit', process.abort);
  }

  /** `members` are the paths of objects that are linked only if they are needed. */
  async link([, flavor = '', ...flags]: string[], objects: Uint8Array[], members: string[]): Promise<LinkerResult> {
    const files = objects.map((bytes, index) => ({ path: `${index}.o`, bytes }));
    const words = [...flags, '-o', '-', ...files.map(({ path }) => path), '--start-lib', ...members, '--end-lib'];
    try {
      for (const { path, bytes } of files) overwrite(path, bytes);
      overwrite(ARGUMENTS_FILE, Buffer.from(words.map((word) => `"${word.replace(/["\\]/g, '\\$&')}"`).join('\n')));
      return this.#resident ? await this.#ask(this.#resident, flavor) : this.#start(flavor);
    } finally {
      for (const { path, bytes } of files) if (bytes.length > LARGEST_KEPT) fs.rmSync(path, { force: true });
    }
  }

  #start(flavor: string): LinkerResult {
    const args = ['-flavor', flavor, `@${ARGUMENTS_FILE}`];
    const { status, stdout, stderr } = spawnSync(this.#lld, args, { maxBuffer: Infinity });
    return { succeeded: status === 0, program: stdout, messages: String(stderr) };
  }

  async #ask({ stdin, stdio }: ChildProcess, flavor: string): Promise<LinkerResult> {
    // No program can hold what did not exist when it was compiled.
    const mark = randomUUID();
    stdin?.write(`${flavor} @${ARGUMENTS_FILE} ${mark}\n`);
    const [program, report] = await Promise.all([
      readUntil(stdio[1] as Readable, mark),
      readUntil(stdio[3] as Readable, mark),
    ]);
    return { succeeded: report.at(-1) === 0, program, messages: String(report.subarray(0, -1)) };
  }
}
