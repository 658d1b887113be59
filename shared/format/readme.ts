import { decodeText, normalizeText } from './text.ts';

export interface Readme {
  /** With plain line feeds. */
  text: string;
  format: 'markdown' | 'text';
}

/** No more of a README than this is shown. */
export const README_BYTES = 256 * 1024;

/** In order of preference. */
const NAMES = ['readme.md', 'readme.markdown', 'readme', 'readme.txt', 'readme.rst'];

export function isReadme(path: string): boolean {
  return NAMES.includes(path.toLowerCase());
}

export function chooseReadme<File extends { path: string }>(files: File[]): File | undefined {
  return NAMES.map((name) => files.find(({ path }) => path.toLowerCase() === name)).find(Boolean);
}

/** `bytes` may be only the start of the file, if they are more than README_BYTES. A blank README counts as none. */
export function readReadme({ path, bytes }: { path: string; bytes: Uint8Array }): Readme | undefined {
  let text = normalizeText(decodeText(bytes.subarray(0, README_BYTES)));
  if (bytes.length > README_BYTES) {
    // The last line may end in half a character.
    text = `${text.replace(/\n[^\n]*$/, '')}\n\n(The rest of this README is in the package.)\n`;
  }
  if (text.trim() === '') return undefined;
  return { text, format: /\.(md|markdown)$/i.test(path) ? 'markdown' : 'text' };
}
