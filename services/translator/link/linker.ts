import { type ChildProcessByStdio, spawn, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Readable, Writable } from 'node:stream';

export interface LinkerResult {
  succeeded: boolean;
  output: string;
}

const ARGUMENTS_FILE = 'arguments';

/** Runs lld in the working directory, one link at a time: resident where the host has the library for it. */
export class Linker {
  readonly #lld: string;
  readonly #resident: ChildProcessByStdio<Writable, Readable, null> | undefined;

  constructor(lld: string, residentLibrary: string | undefined) {
    this.#lld = lld;
    if (!residentLibrary) return;
    this.#resident = spawn(lld, [], {
      // LD_PRELOAD would split a whole path at its spaces. Binding symbols now saves each link from doing it.
      env: { LD_LIBRARY_PATH: dirname(residentLibrary), LD_PRELOAD: basename(residentLibrary), LD_BIND_NOW: '1' },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.#resident.stdout.setEncoding('utf8');
    // Without its linker a worker is no use, and the pool replaces one that ends.
    this.#resident.on('exit', process.abort);
  }

  async link([, flavor = '', ...flags]: string[]): Promise<LinkerResult> {
    writeFileSync(ARGUMENTS_FILE, flags.map((flag) => `"${flag.replace(/["\\]/g, '\\$&')}"`).join('\n'));
    if (!this.#resident) {
      const { status, stderr } = spawnSync(this.#lld, ['-flavor', flavor, `@${ARGUMENTS_FILE}`], { encoding: 'utf8' });
      return { succeeded: status === 0, output: stderr };
    }
    this.#resident.stdin.write(`${flavor} @${ARGUMENTS_FILE}\n`);
    let text = '';
    for await (const chunk of this.#resident.stdout.iterator({ destroyOnReturn: false })) {
      text += chunk;
      if (/\0-?\d+\n$/.test(text)) break;
    }
    const end = text.lastIndexOf('\0');
    return { succeeded: text.slice(end + 1) === '0\n', output: text.slice(0, end) };
  }
}
