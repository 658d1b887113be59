// Whatever the command prints goes through here, since much of it comes from a service or an upload.
import { styleText } from 'node:util';

export type Style = 'bold' | 'dim' | 'red' | 'yellow' | 'cyan';

/** What could move the cursor, begin an escape sequence or reorder a line. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** Text for one line of a terminal. */
export function plain(text: unknown): string {
  return String(text)
    .replace(/\s*[\t\n]\s*/g, ' ')
    .replace(UNSAFE, '');
}

/** Text of several lines. The later ones are indented, so that none can pass for a message of its own. */
export function indented(text: unknown, indent: string): string {
  return String(text).trimEnd().split('\n').map(plain).join(`\n${indent}`);
}

/** JSON that is as safe to look at as to parse. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(UNSAFE, (character) =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && stream.hasColors();
}

export function styled(stream: NodeJS.WriteStream, style: Style, text: string): string {
  return hasColour(stream) ? styleText(style, text, { validateStream: false }) : text;
}

/** Lines of aligned columns. */
export function table(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(plain));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.slice(0, -1).entries())
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (row: string[]): string[] => row.map((cell, column) => cell.padEnd(widths[column] ?? 0));
  return cells.map((row) => `  ${pad(row).join('  ')}`.trimEnd());
}
