import type { Code } from '../errors/codes.ts';
import { NeError } from '../errors/ne-error.ts';
import { LIMITS, type Limits } from '../limits.ts';

const REFUSALS = {
  uploadBytes: { code: 'archive_too_large', unit: 'bytes' },
  unpackedBytes: { code: 'unpacked_too_large', unit: 'bytes' },
  entries: { code: 'too_many_entries', unit: 'entries' },
  nesting: { code: 'nesting_too_deep', unit: 'levels' },
  manifestBytes: { code: 'manifest_too_large', unit: 'bytes' },
  packages: { code: 'too_many_packages', unit: 'packages' },
} as const satisfies Partial<Record<keyof Limits, { code: Code; unit: string }>>;

/** The refusal for going past a limit: what was found, the limit, and the setting that changes it. */
export function overLimit(name: keyof typeof REFUSALS, limits: Limits, found: string, file?: string): NeError {
  const { code, unit } = REFUSALS[name];
  return new NeError(code, `${found}; the limit is ${limits[name]} ${unit} (${LIMITS[name].setting}).`, { file });
}
