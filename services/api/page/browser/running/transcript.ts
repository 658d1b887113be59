import type { StreamName } from '../../runner/messages.ts';

export type Source = StreamName | 'typed';

/** A stretch of text that came from one source. */
export interface Span {
  source: Source;
  text: string;
}

const MOST = { characters: 100_000, lines: 2000, spans: 2000 };

const ESCAPE = '\x1b';
/** A return, a backspace, or a sequence that sets a colour or moves the cursor. */
const CONTROL = new RegExp(`(\r|\b|${ESCAPE}\\[[0-?]*[ -/]*[@-~])`);
const UNFINISHED_SEQUENCE = new RegExp(`${ESCAPE}(\\[[0-?]{0,32})?$`);

/**
 * The latest output, as a terminal would leave it. The cursor can go back within the last line, which is all that a
 * progress bar needs. Colours and other movements are dropped.
 */
export class Transcript {
  /** Whether earlier output has been dropped. */
  isCut = false;
  #lines: Span[] = [];
  /** The last line, on either side of the cursor. */
  #behind: Span[] = [];
  #ahead: Span[] = [];
  /** The start of a sequence whose end is in the next write. */
  #held = '';
  #arrived = 0;

  write(source: Source, written: string): void {
    const all = this.#held + written;
    this.#held = UNFINISHED_SEQUENCE.exec(all)?.[0] ?? '';
    const parts = all
      .slice(0, all.length - this.#held.length)
      .replaceAll('\r\n', '\n')
      .split(CONTROL);
    for (const [index, part] of parts.entries()) {
      if (index % 2 === 0) this.#print(source, part);
      else this.#obey(part);
    }
    this.#arrived += written.length;
    if (this.#arrived > MOST.characters) this.#trim();
  }

  read(): Span[] {
    this.#trim();
    return [...this.#lines, ...this.#behind, ...this.#ahead];
  }

  #print(source: Source, text: string): void {
    const [first, last] = [text.indexOf('\n'), text.lastIndexOf('\n')];
    const start = first < 0 ? text : text.slice(0, first);
    append(this.#behind, { source, text: start });
    if (this.#ahead.length > 0) takeFirst(this.#ahead, [...start].length);
    if (first < 0) return;
    for (const span of [...this.#behind, ...this.#ahead, { source, text: text.slice(first, last + 1) }]) {
      append(this.#lines, span);
    }
    [this.#behind, this.#ahead] = [[], []];
    append(this.#behind, { source, text: text.slice(last + 1) });
  }

  #obey(control: string): void {
    const name = control.replace(`${ESCAPE}[`, '');
    if (['\r', 'G', '0G', '1G'].includes(name)) {
      this.#ahead = this.#behind.concat(this.#ahead);
      this.#behind = [];
    } else if (name === '\b') {
      const span = this.#behind.pop();
      const character = [...(span?.text.slice(-2) ?? '')].at(-1);
      if (!span || !character) return;
      append(this.#behind, { ...span, text: span.text.slice(0, -character.length) });
      const [next] = this.#ahead;
      if (next?.source === span.source) next.text = character + next.text;
      else this.#ahead.unshift({ ...span, text: character });
    } else if (['K', '0K', '2K'].includes(name)) {
      this.#ahead = [];
      if (name === '2K') this.#behind = [];
    }
  }

  #trim(): void {
    this.#arrived = 0;
    const room = { ...MOST };
    const keep = (spans: Span[]): Span[] => {
      const kept: Span[] = [];
      for (const { source, text } of spans.toReversed()) {
        const lines = text
          .slice(Math.max(text.length - room.characters, 0))
          .split('\n')
          .slice(-(room.lines + 1));
        const tail = room.spans-- > 0 ? lines.join('\n') : '';
        if (tail) kept.push({ source, text: tail });
        room.characters -= tail.length;
        room.lines -= lines.length - 1;
        if (tail.length === text.length) continue;
        this.isCut = true;
        room.spans = 0;
        break;
      }
      return kept.reverse();
    };
    this.#ahead = keep(this.#ahead);
    this.#behind = keep(this.#behind);
    this.#lines = keep(this.#lines);
  }
}

function append(spans: Span[], { source, text }: Span): void {
  const last = spans.at(-1);
  if (last?.source === source) last.text += text;
  else if (text) spans.push({ source, text });
}

/** Counts in code points, so that a character is never cut in half. */
function takeFirst(spans: Span[], count: number): void {
  for (let left = count; left > 0 && spans[0]; left--) {
    const [character = ''] = spans[0].text;
    spans[0].text = spans[0].text.slice(character.length);
    if (!spans[0].text) spans.shift();
  }
}
