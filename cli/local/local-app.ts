// An app that is translated on this machine, for one run.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError } from '#shared/errors/ne-error';
import type { Target } from '#shared/targets';
import type { Runnable } from '../run/app.ts';
import { type Program, programIn } from '../run/app-cache.ts';
import type { LocalTranslation } from './translate-file.ts';

type Translate = (target: Target) => Promise<LocalTranslation>;

export class LocalApp implements Runnable {
  readonly name: string;
  readonly home: string;
  readonly origin = 'this machine';
  readonly permissions: string[];
  readonly warnings: Diagnostic[];
  readonly #first: LocalTranslation;
  readonly #translate: Translate;
  readonly #folder = mkdtempSync(join(tmpdir(), 'ne-local-'));

  /** `first` is for the target that will probably run. */
  constructor(name: string, home: string, first: LocalTranslation, translate: Translate) {
    this.name = name;
    this.home = home;
    this.permissions = first.permissions;
    this.warnings = first.warnings;
    this.#first = first;
    this.#translate = translate;
    // A run ends by `process.exit`.
    process.on('exit', () => rmSync(this.#folder, { recursive: true, force: true }));
  }

  async program(target: Target): Promise<Program> {
    const { artifacts, dataFiles } = this.#first.artifacts[target] ? this.#first : await this.#translate(target);
    const bytes = artifacts[target];
    if (!bytes) {
      throw new NeError('cannot_run', `${this.name} is a library: it has no \`main\`.`, {
        hint: 'For a program of several files, put them in a folder and run that, or use `ne-cloud build`.',
      });
    }
    const program = programIn(join(this.#folder, target), target);
    mkdirSync(program.filesDir, { recursive: true });
    writeFileSync(program.path, bytes, { mode: 0o755 });
    for (const [name, contents] of dataFiles[target] ?? []) {
      const path = join(program.filesDir, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, contents, { mode: 0o444 });
    }
    return program;
  }

  programOffline(): undefined {}

  async keepForOffline(): Promise<void> {}
}
