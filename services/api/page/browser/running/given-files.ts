import { formatBytes } from '#shared/format/wording';
import type { PassedFile } from '../../runner/messages.ts';
import { announce, button, el, fill } from '../widgets/dom.ts';
import { fileChooser } from '../widgets/file-chooser.ts';
import { badge, list } from '../widgets/parts.ts';

const MOST_BYTES = 256 * 1024 * 1024;

export interface GivenFilesOptions {
  /** Where the program finds a file by its name alone. */
  folder: string;
  /** Returns false if a program is running, and could not be given the file. */
  onFile(file: PassedFile): boolean;
  onInputChosen(file: PassedFile | undefined): void;
}

/** The files that the visitor has for the program. Every run starts with them, and one may be its standard input. */
export class GivenFiles {
  readonly element: HTMLElement;
  readonly #options: GivenFilesOptions;
  readonly #rows = el('div');
  readonly #trouble = el('p', { class: 'run-status bad', role: 'alert' });
  readonly #chooser = fileChooser((files) => this.add(files), { multiple: true });
  readonly #files = new Map<string, PassedFile>();
  readonly #late = new Set<string>();
  #inputName: string | undefined;

  constructor(options: GivenFilesOptions) {
    this.#options = options;
    const adding = el('label', { class: 'button small' }, 'Add files', this.#chooser);
    const hint = el(
      'span',
      { class: 'muted' },
      'Or drop them here. The program opens them by name, and they stay in your browser.',
    );
    this.element = el(
      'div',
      { class: 'stack tight' },
      el('div', { class: 'file-offer' }, adding, hint),
      this.#rows,
      this.#trouble,
    );
  }

  /** For a run that is about to start. */
  takeAll(): { files: PassedFile[]; input?: PassedFile } {
    this.#late.clear();
    this.#draw();
    return { files: [...this.#files.values()], input: this.#input };
  }

  async add(files: File[]): Promise<void> {
    this.#trouble.textContent = '';
    for (const file of files) {
      const { name } = file;
      const held = [...this.#files].reduce((sum, [other, { bytes }]) => sum + (other === name ? 0 : bytes.length), 0);
      const fits = held + file.size <= MOST_BYTES;
      const buffer = fits ? await file.arrayBuffer().catch(() => undefined) : undefined;
      if (!buffer) {
        this.complain(
          fits
            ? `${name} is a folder, or cannot be read.`
            : `${name} would take the files past ${formatBytes(MOST_BYTES)}.`,
        );
        continue;
      }
      const passed = { path: `${this.#options.folder}/${name}`, bytes: new Uint8Array(buffer) };
      this.#files.set(name, passed);
      if (!this.#options.onFile(passed)) this.#late.add(name);
      announce(`${name} is added.`);
    }
    this.#draw();
  }

  complain(text: string): void {
    this.#trouble.textContent = text;
  }

  get #input(): PassedFile | undefined {
    return this.#files.get(this.#inputName ?? '');
  }

  #chooseInput(name: string | undefined): void {
    this.#inputName = name;
    this.#options.onInputChosen(this.#input);
    for (const toggle of this.#rows.querySelectorAll<HTMLElement>('[aria-pressed]')) {
      toggle.ariaPressed = String(toggle.dataset.name === name);
    }
  }

  #remove(name: string): void {
    this.#files.delete(name);
    if (name === this.#inputName) this.#chooseInput(undefined);
    this.#draw();
    this.#chooser.focus();
  }

  #draw(): void {
    const rows = [...this.#files].map(([name, { path, bytes }]) => [
      el('code', { title: path }, name),
      this.#late.has(name) && badge('From the next run', 'warn'),
      el('span', { class: 'aside' }, formatBytes(bytes.length)),
      el(
        'span',
        { class: 'actions' },
        button('Use as input', () => this.#chooseInput(name === this.#inputName ? undefined : name), {
          class: 'small',
          'aria-label': `Use as input: ${name}`,
          'aria-pressed': String(name === this.#inputName),
          'data-name': name,
        }),
        button('Remove', () => this.#remove(name), { class: 'small', 'aria-label': `Remove ${name}` }),
      ),
    ]);
    fill(this.#rows, rows.length > 0 && list('rows', rows));
  }
}
