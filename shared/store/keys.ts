import { NeError } from '../errors/ne-error.ts';

/** A word is a file name on disk, and the whole key must fit S3's 1,024 bytes. */
const WORD = /^(?!\.\.?$)[A-Za-z0-9._+-]{1,250}$/;
const MAX_KEY_LENGTH = 900;

export function isKey(key: string): boolean {
  return key.length <= MAX_KEY_LENGTH && key.split('/').every((word) => WORD.test(word));
}

export function checkKey(key: string): string {
  if (!isKey(key)) throw new NeError('invalid_key', `${JSON.stringify(key.slice(0, 300))} is not a store key.`);
  return key;
}
