import { NeError } from '../errors/ne-error.ts';
import type { BuildRecord } from './build-record.ts';

/** The error that a failed build stands for, in the words of its first error. */
export function failureOf({ diagnostics }: Pick<BuildRecord, 'diagnostics'>): NeError {
  const cause = diagnostics.find(({ severity }) => severity === 'error');
  return new NeError('build_failed', cause?.message ?? 'The build failed.', { hint: cause?.hint, diagnostics });
}
