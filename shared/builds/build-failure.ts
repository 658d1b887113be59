import { CODES, isCode } from '../errors/codes.ts';
import { NeError } from '../errors/ne-error.ts';
import type { TargetState } from './build-record.ts';

type Failed = Pick<TargetState, 'diagnostics'>;

/** The error that a failed build or target stands for, in the words of its first error. */
export function failureOf({ diagnostics = [] }: Failed): NeError {
  const cause = diagnostics.find(({ severity }) => severity === 'error');
  return new NeError('build_failed', cause?.message ?? 'The build failed.', { hint: cause?.hint, diagnostics });
}

/** Whether its cause lies outside the upload, and may be gone by now. */
export function mayHavePassed({ diagnostics = [] }: Failed): boolean {
  return diagnostics.some(({ severity, code }) => severity === 'error' && isCode(code) && CODES[code].transient);
}
