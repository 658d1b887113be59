import { CLIENT_CODES } from './client-codes.ts';
import type { CodeInfo } from './code-info.ts';
import { FORMAT_CODES } from './format-codes.ts';
import { REQUEST_CODES } from './request-codes.ts';
import { STORAGE_CODES } from './storage-codes.ts';
import { TRANSLATION_CODES } from './translation-codes.ts';

const ALL = { ...REQUEST_CODES, ...STORAGE_CODES, ...FORMAT_CODES, ...TRANSLATION_CODES, ...CLIENT_CODES };

export type Code = keyof typeof ALL;

/** Every stable error code. A released code is never renamed or removed. */
export const CODES: Record<Code, CodeInfo> = ALL;

export function isCode(text: string): text is Code {
  return Object.hasOwn(CODES, text);
}
