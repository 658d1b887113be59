// One module's way through one build. Code generation starts as soon as the module is prepared, on the guess that all of it
// is needed, and that it is right about the symbols it uses. Where it is not right, it is lowered again with bindings.
import { NeError } from '#shared/errors/ne-error';
import { type ModuleToLink, selectPieces } from '../link/plan/select-code.ts';
import { type Piece, type Selection, withLinkedNames } from '../model/pieces.ts';
import type { Bindings, Summary } from '../model/summary.ts';
import { prepareTask } from '../workers/compile-module.ts';
import type { Code, Form, OutlineTask, PrepareTask } from '../workers/tasks.ts';
import type { BuildWork } from './build-work.ts';
import type { SourceModule } from './compiler.ts';
import { ModuleCode, type ModuleEntry } from './module-code.ts';
import { digestOf } from './module-store.ts';
import type { QueuedWork } from './work.ts';

/** What a build makes of each of its modules. */
export interface Recipe {
  form: Form;
  codes: Code[];
}

export class ModuleBuild {
  readonly source: SourceModule;
  readonly #work: BuildWork;
  readonly #recipe: Recipe;
  /** As it stands, and then with bindings if it has any. */
  readonly #forms: ModuleCode[] = [];
  #cached: ModuleEntry | undefined;
  #guessing: NodeJS.Immediate | undefined;
  #guesses: QueuedWork[] = [];

  constructor(source: SourceModule, work: BuildWork, recipe: Recipe) {
    this.source = source;
    this.#work = work;
    this.#recipe = { ...recipe, form: { ...recipe.form, isolation: source.isolation } };
  }

  /** Whether the cache had all that the build needed. */
  get hit(): boolean {
    return !this.#forms.some(({ missed }) => missed);
  }

  /** The form that is linked. */
  get #code(): ModuleCode {
    return this.#forms.at(-1) as ModuleCode;
  }

  get toLink(): ModuleToLink {
    return { lowered: this.#code.entry.lowered, staysWhole: this.source.isReused || this.#recipe.form.whole };
  }

  get differsInTurns(): boolean {
    const { lowered, summary } = this.#code.entry;
    return lowered.tailCalls || !!summary.watchesFlags || summary.references.some(({ name }) => name === 'setjmp');
  }

  /** Returns how many bytes are left to translate. */
  async lookUp(): Promise<number> {
    const { bytes } = this.source;
    this.#cached = await this.#find(prepareTask(bytes, this.#recipe.form));
    return this.#cached ? 0 : bytes.length;
  }

  /** Its symbols as its author left them, for a module that may never be translated. */
  async outline(): Promise<Summary> {
    const { bytes, owner, isolation } = this.source;
    const { pool, store } = this.#work.workshop;
    const task: OutlineTask = { kind: 'outline', bytes, isolation };
    const key = store.keyOf(owner, task);
    const cached = await store.get<Summary>(key);
    if (cached) return cached;
    const summary = await this.#blamed(pool.run(task, { ...this.#work.place, owner, cost: bytes.length }));
    await store.put(key, summary);
    return summary;
  }

  async analyse(): Promise<ModuleEntry> {
    await this.#addForm(prepareTask(this.source.bytes, this.#recipe.form), this.#cached);
    // If this was the last module, the plan is made before then, and there is no need to guess.
    if (!this.#cached) this.#guessing = setImmediate(() => this.#guess());
    return this.#code.entry;
  }

  async bind(bindings: Bindings | undefined): Promise<void> {
    clearImmediate(this.#guessing);
    if (!bindings) return;
    this.#work.dropGuesses(this.#guesses);
    const { form } = this.#recipe;
    // The portable form never has debug information.
    const task = prepareTask(form.debug ? this.source.bytes : this.#code.entry.portable, form, bindings);
    await this.#addForm(task, await this.#find(task));
  }

  /** `position` is the module's in the link. */
  async object(code: Code, selection: Selection, position: number): Promise<Uint8Array> {
    const object = await this.#blamed(this.#code.object(code, selection));
    const piece = this.#code.entry.lowered.pieces[selection.piece] as Piece;
    return piece.locals.length > 0 ? withLinkedNames(object, piece, digestOf(piece.bytes), position) : object;
  }

  async save(): Promise<void> {
    await Promise.all(this.#forms.map((form) => form.save()));
  }

  /** Not at a piece with much weak code, since other modules' may be linked in their place. */
  #guess(): void {
    if (this.#work.place.cancel.aborted) return;
    const likely = selectPieces(this.toLink, ({ weak }) => (weak ? 'spare' : 'needed')).filter(
      ({ omit }) => omit.length === 0,
    );
    this.#guesses = this.#recipe.codes.flatMap((code) => likely.map((selection) => this.#code.begin(code, selection)));
  }

  #keyOf(task: PrepareTask): string {
    return this.#work.workshop.store.keyOf(this.source.owner, task);
  }

  #find(task: PrepareTask): Promise<ModuleEntry | undefined> {
    return this.#work.workshop.store.get(this.#keyOf(task));
  }

  async #addForm(task: PrepareTask, cached: ModuleEntry | undefined): Promise<void> {
    const { owner } = this.source;
    const entry = cached ?? (await this.#blamed(this.#work.prepare(owner, task)));
    this.#forms.push(new ModuleCode(this.#work, owner, this.#keyOf(task), entry, !cached));
  }

  async #blamed<T>(result: Promise<T>): Promise<T> {
    try {
      return await result;
    } catch (error) {
      if (!(error instanceof NeError) || ['build_timeout', 'toolchain_unavailable'].includes(error.code)) throw error;
      const diagnostics = error.diagnostics.map((diagnostic) => ({ ...diagnostic, file: this.source.path }));
      throw new NeError(error.code, error.message, { hint: error.hint, diagnostics });
    }
  }
}
