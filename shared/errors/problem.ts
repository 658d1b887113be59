import { CODES } from './codes.ts';
import type { Problem } from './diagnostic.ts';
import type { NeError } from './ne-error.ts';

export function problemOf({ code, message, hint }: NeError): Problem {
  const { status, title } = CODES[code];
  return { type: `urn:ne-cloud:error:${code}`, title, status, detail: message, code, hint };
}
