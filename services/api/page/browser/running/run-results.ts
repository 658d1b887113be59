import { countOf, formatBytes } from '#shared/format/wording';
import { FOLDERS } from '../../runner/folders.ts';
import type { WrittenFiles } from '../../runner/messages.ts';
import { button, type Child, el, fill } from '../widgets/dom.ts';
import { saveAs } from '../widgets/download-link.ts';
import { list, note } from '../widgets/parts.ts';

type Bytes = Uint8Array<ArrayBuffer>;

const MOST_OUTPUT = { bytes: 64 * 1024 * 1024, writes: 500_000 };
const DRAW_MS = 250;

/** What a run gives back, to save: the files that it wrote, and its standard output byte for byte. */
export class RunResults {
  readonly element = el('div', { class: 'stack tight' });
  #files = new Map<string, Bytes>();
  #leftOut = 0;
  /** Undefined once there is too much of it, since a part would pass for the whole. */
  #output: Bytes[] | undefined = [];
  #outputBytes = 0;
  #hasEnded = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  clear(): void {
    [this.#files, this.#leftOut, this.#output, this.#outputBytes, this.#hasEnded] = [new Map(), 0, [], 0, false];
    this.#draw();
  }

  addOutput(bytes: Bytes): void {
    this.#outputBytes += bytes.length;
    const writes = this.#output?.push(bytes) ?? 0;
    if (this.#outputBytes > MOST_OUTPUT.bytes || writes > MOST_OUTPUT.writes) this.#output = undefined;
  }

  setFiles({ paths, changed, leftOut }: WrittenFiles): void {
    for (const { path, bytes } of changed) this.#files.set(path, bytes);
    this.#files = new Map(paths.map((path) => [path, this.#files.get(path) ?? new Uint8Array()]));
    this.#leftOut = leftOut;
    this.#timer ??= setTimeout(() => this.#draw(), DRAW_MS);
  }

  end(): void {
    this.#hasEnded = true;
    this.#draw();
  }

  #draw(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const rows = [...this.#files].map(([path, bytes]) => {
      const name = path.startsWith(`${FOLDERS.PWD}/`) ? path.slice(FOLDERS.PWD.length + 1) : path;
      return row(name, path.slice(path.lastIndexOf('/') + 1), bytes.length, [bytes]);
    });
    if (this.#hasEnded && this.#outputBytes > 0)
      rows.push(row('standard output', 'output', this.#outputBytes, this.#output));
    fill(
      this.element,
      rows.length > 0 && list('rows', rows),
      this.#leftOut > 0 && note(`Too many or too large to save: ${countOf(this.#leftOut, 'more file')}.`),
    );
  }
}

function row(label: string, filename: string, size: number, parts: Bytes[] | undefined): Child {
  return [
    el('code', {}, label),
    el('span', { class: 'aside' }, parts ? formatBytes(size) : 'Too long to save'),
    parts && button('Save', () => saveAs(filename, parts), { class: 'small', 'aria-label': `Save ${label}` }),
  ];
}
