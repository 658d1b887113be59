import type { Diagnostic } from '../errors/diagnostic.ts';
import { warning } from './warning.ts';
import { quote } from './wording.ts';

export const ABOUT_FIELDS = ['description', 'license', 'homepage'] as const;
export type AboutField = (typeof ABOUT_FIELDS)[number];

/** What a package says of itself. Each field is one line, and safe to show as text. */
export type About = Partial<Record<AboutField, string>>;

/** In characters. Every description is in the search index, so they are kept short. */
const LONGEST: Record<AboutField, number> = { description: 300, license: 100, homepage: 500 };

/** What can be kept of a field, and why that is not all of it. */
export function cleanAboutField(field: AboutField, written: string): { text?: string; fault?: string } {
  const line = written
    .replace(/\p{Cc}\[[\d;]*m/gu, '')
    .replace(/[\s\x85]+/g, ' ')
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, '')
    .trim();
  if (line === '') return {};
  const characters = [...line];
  const most = LONGEST[field];
  if (field === 'homepage' && (characters.length > most || !isWebAddress(line))) {
    return { fault: `${quote(line)} is not an address that begins with https:// or http://, so it is left out.` };
  }
  if (characters.length <= most) return { text: line };
  return {
    text: `${characters.slice(0, most - 1).join('')}…`,
    fault: `The ${field} has ${characters.length} characters, so it is cut to ${most}.`,
  };
}

/** For a file whose text is shown to readers, who would see nonsense if the guess were wrong. */
export function guessedEncoding(file: string): Diagnostic {
  return warning('guessed_encoding', `${quote(file)} is not Unicode, so it is read as Windows-1252.`, { file });
}

function isWebAddress(text: string): boolean {
  return /^https?:\/\/\S+$/i.test(text) && URL.canParse(text);
}
