// The objects of a prepared module. Its cache entry holds them, so a module that has not changed costs one read. Those
// of a module that is cut into pieces have entries of their own too, which is where its next version finds them.
import type { Code, CompileTask, Result } from '../workers/tasks.ts';
import type { BuildWork } from './build-work.ts';
import type { QueuedWork } from './work.ts';

export interface ModuleEntry extends Result<'prepare'> {
  /** By the name of their code, and then by piece. One that no program has needed is missing. */
  objects?: Record<string, (Uint8Array | null)[]>;
}

const nameOf = (code: Code): string => JSON.stringify(code);

export const hasCode = ({ objects }: ModuleEntry, code: Code): boolean => objects?.[nameOf(code)] !== undefined;

export class ModuleCode {
  readonly entry: ModuleEntry;
  readonly #work: BuildWork;
  readonly #owner: string;
  readonly #key: string;
  readonly #used: QueuedWork[] = [];
  readonly #isNew: boolean;
  #isSaved = false;

  constructor(work: BuildWork, owner: string, key: string, entry: ModuleEntry, isNew: boolean) {
    this.#work = work;
    this.#owner = owner;
    this.#key = key;
    this.entry = entry;
    this.#isNew = isNew;
  }

  /** Whether the cache lacked something that was needed. */
  get missed(): boolean {
    return this.#isNew || this.#used.some(({ missed }) => missed);
  }

  /** Begins to compile every piece, before the link plan says which are needed. */
  guess(codes: Code[]): QueuedWork[] {
    return codes.flatMap((code) => this.entry.pieces.map((_, piece) => this.#compile(code, piece)));
  }

  async object(code: Code, piece: number): Promise<Uint8Array> {
    const known = this.entry.objects?.[nameOf(code)]?.[piece];
    if (known) return known;
    const work = this.#compile(code, piece);
    this.#used.push(work);
    return this.#work.need(work);
  }

  /** Stores the entry, if there is more to it than the cache has. */
  async save(codes: Code[]): Promise<void> {
    if (this.#isSaved || (!this.#isNew && this.#used.length === 0)) return;
    this.#isSaved = true;
    const objects = { ...this.entry.objects };
    for (const code of codes) {
      const made = this.entry.pieces.map(
        (_, piece) =>
          objects[nameOf(code)]?.[piece] ?? this.#work.find(this.#owner, this.#task(code, piece))?.made ?? null,
      );
      if (made.some(Boolean)) objects[nameOf(code)] = made;
    }
    await this.#work.workshop.store.put(this.#key, { ...this.entry, objects });
  }

  #task(code: Code, piece: number): CompileTask {
    const { bytes, tailCalls } = this.entry.pieces[piece] as ModuleEntry['pieces'][number];
    return { kind: 'compile', ...code, tailCalls, bytes };
  }

  #compile(code: Code, piece: number): QueuedWork<CompileTask> {
    const { pieces } = this.entry;
    return this.#work.compile(
      this.#owner,
      this.#task(code, piece),
      pieces[piece]?.instructions ?? 0,
      pieces.length > 1,
    );
  }
}
