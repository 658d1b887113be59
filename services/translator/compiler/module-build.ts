// One module's way through one build. Code generation starts as soon as the module is prepared, on the guess that it is
// right about the symbols it uses. Where the link plan then says otherwise, it is lowered again with bindings.
import { NeError } from '#shared/errors/ne-error';
import type { Bindings, Summary } from '../model/summary.ts';
import { prepareTask } from '../workers/compile-module.ts';
import type { Code, Form, OutlineTask, PrepareTask } from '../workers/tasks.ts';
import type { BuildWork } from './build-work.ts';
import type { SourceModule } from './compiler.ts';
import { hasCode, ModuleCode, type ModuleEntry } from './module-code.ts';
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
  get code(): ModuleCode {
    return this.#forms.at(-1) as ModuleCode;
  }

  /** Returns how many bytes are left to translate. */
  async lookUp(): Promise<number> {
    const { bytes } = this.source;
    const cached = await this.#find(prepareTask(bytes, this.#recipe.form));
    this.#cached = cached;
    return cached && this.#recipe.codes.every((code) => hasCode(cached, code)) ? 0 : bytes.length;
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
    if (!this.#cached) this.#guesses = this.code.guess(this.#recipe.codes);
    return this.code.entry;
  }

  async bind(bindings: Bindings | undefined): Promise<void> {
    if (!bindings) return;
    this.#work.dropGuesses(this.#guesses);
    const { form } = this.#recipe;
    // The portable form never has debug information.
    const task = prepareTask(form.debug ? this.source.bytes : this.code.entry.portable, form, bindings);
    await this.#addForm(task, await this.#find(task));
  }

  object(code: Code, piece: number): Promise<Uint8Array> {
    return this.#blamed(this.code.object(code, piece));
  }

  async save(): Promise<void> {
    await Promise.all(this.#forms.map((form) => form.save(this.#recipe.codes)));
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
