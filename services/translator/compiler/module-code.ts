// The objects of a prepared module. A module that is one piece keeps them in its own cache entry, so it costs one read and
// one write. Any other object has an entry to itself, which is where the module's next version finds it.
import type { Piece, Selection } from '../model/pieces.ts';
import type { Code, CompileTask, Result } from '../workers/tasks.ts';
import type { BuildWork } from './build-work.ts';
import type { QueuedWork } from './work.ts';

export interface ModuleEntry extends Result<'prepare'> {
  /** Of the whole module, by the name of their code. */
  objects?: Record<string, Uint8Array>;
}

const nameOf = (code: Code): string => JSON.stringify(code);

export class ModuleCode {
  readonly entry: ModuleEntry;
  readonly #work: BuildWork;
  readonly #owner: string;
  readonly #key: string;
  readonly #isNew: boolean;
  readonly #used: QueuedWork[] = [];
  /** What the entry lacks, and is to hold. */
  readonly #additions = new Map<string, QueuedWork<CompileTask>>();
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

  /** Starts on an object, which may turn out not to be needed. */
  begin(code: Code, selection: Selection): QueuedWork<CompileTask> {
    const { pieces, tailCalls } = this.entry.lowered;
    const { bytes } = pieces[selection.piece] as Piece;
    const task: CompileTask = { kind: 'compile', ...code, tailCalls, omit: selection.omit, bytes };
    const work = this.#work.compile(this.#owner, task, selection.size, !this.#isWhole(selection));
    if (this.#isWhole(selection)) this.#additions.set(nameOf(code), work);
    return work;
  }

  async object(code: Code, selection: Selection): Promise<Uint8Array> {
    const known = this.#isWhole(selection) && this.entry.objects?.[nameOf(code)];
    if (known) return known;
    const work = this.begin(code, selection);
    this.#used.push(work);
    return this.#work.need(work);
  }

  /** Stores the entry, if there is more to it than the cache has. */
  async save(): Promise<void> {
    const added = [...this.#additions].flatMap(([name, { made }]) => (made ? [[name, made]] : []));
    if (this.#isSaved || (!this.#isNew && added.length === 0)) return;
    this.#isSaved = true;
    const objects = { ...this.entry.objects, ...Object.fromEntries(added) };
    await this.#work.workshop.store.put(this.#key, { ...this.entry, objects });
  }

  #isWhole({ omit }: Selection): boolean {
    return this.entry.lowered.pieces.length === 1 && omit.length === 0;
  }
}
