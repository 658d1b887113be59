import { readSource } from '#shared/builds/read-source';
import type { StoredBuild } from '#shared/builds/stored-build';
import { hasServed } from '#shared/builds/target-states';
import { CODES } from '#shared/errors/codes';
import { NeError } from '#shared/errors/ne-error';
import { storedPackageSource } from '#shared/packages/stored-source';
import { translate } from '../pipeline/translate.ts';
import type { Translation, TranslationRequest } from '../pipeline/translation.ts';
import type { JobContext } from './job-context.ts';

const MACHINE_FAULTS = ['ENOSPC', 'EDQUOT', 'EMFILE', 'ENFILE', 'EAGAIN'];

/** Once anything has been served, all else under that hash is made from the same packages. */
export async function translateBuild(
  context: JobContext,
  build: StoredBuild,
  options: Partial<TranslationRequest>,
): Promise<Translation> {
  const { owner, source, self } = build;
  return translate({
    source: await readSource(context.store, source.sha256, 'the upload'),
    owner,
    self,
    lock: hasServed(build) ? build.dependencies : build.lock,
    compiler: context.compiler,
    packages: storedPackageSource(context),
    limits: context.settings.limits,
    ...options,
  });
}

/** Whether the error says nothing about the upload, so that the job is to be tried again rather than failed. */
export function isOutage(error: unknown): boolean {
  if (error instanceof NeError) return CODES[error.code].status === 503 && error.code !== 'record_unreadable';
  return MACHINE_FAULTS.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '');
}

/** What the author is told. An error that is not one of ours may hold paths, so its text goes only to the log. */
export function explainFailure({ log }: JobContext, hash: string, error: unknown): NeError {
  if (error instanceof NeError) return error;
  log.error({ hash, err: error }, 'the translator has a fault');
  return new NeError('internal_error', 'The translator met a fault of its own.');
}
