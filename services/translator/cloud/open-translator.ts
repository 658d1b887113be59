import { join } from 'node:path';
import { TRANSLATOR_STATUS_KEY } from '#shared/builds/store-layout';
import { NeError } from '#shared/errors/ne-error';
import { createLog } from '#shared/log';
import { Metrics } from '#shared/metrics';
import { openAwsQueue } from '#shared/queue/aws-settings';
import type { SqsQueue } from '#shared/queue/sqs-queue';
import { type Environment, parseSettings } from '#shared/settings';
import { openAwsStore } from '#shared/store/aws-settings';
import { diskCache } from '../compiler/cache/disk-cache.ts';
import { type SharedCache, sharedCache } from '../compiler/cache/shared-cache.ts';
import { startCompiler } from '../compiler/start-compiler.ts';
import type { JobContext } from '../jobs/job-context.ts';
import { FleetMember } from '../jobs/spread/fleet-member.ts';

export interface CloudTranslator extends JobContext {
  queue: SqsQueue;
  cache: SharedCache;
}

/** Checks the settings, and starts a compiler whose module cache is shared through the store. */
export async function openTranslator(env: Environment): Promise<CloudTranslator> {
  const settings = parseSettings(env);
  const [store, queue] = [openAwsStore(env), openAwsQueue(env)];
  if (!queue.urls.deadLetterUrl) {
    throw new NeError('invalid_setting', 'NE_SQS_DEAD_LETTER_URL is not set.', {
      hint: 'Set it to the queue that the redrive policy names. A translator reads it to end builds that keep crashing.',
    });
  }
  const log = createLog(settings.logLevel);

  /** A refusal will not pass by itself, so it stops the start. An outage will, so it does not. */
  const tryOut = (setting: string, call: Promise<unknown>): Promise<unknown> =>
    call.catch((error: NeError) => {
      if (!isRefusal(error.cause)) return log.warn({ err: error }, `could not check ${setting}`);
      throw new NeError('invalid_setting', `${setting} cannot be used. ${error.message}`, {
        hint: 'Check that it exists in this region, and that the credentials allow its use.',
      });
    });
  await Promise.all([
    tryOut(
      'NE_S3_BUCKET',
      store.get(TRANSLATOR_STATUS_KEY).then((object) => object?.bytes()),
    ),
    tryOut('NE_SQS_QUEUE_URL', queue.depth()),
  ]);

  const cache = sharedCache(diskCache(join(settings.dataDir, 'module-cache'), settings.moduleCacheBytes), store);
  const { limits, workers, wasmSimd, requireWorkerSandbox: requireSandbox } = settings;
  const compiler = await startCompiler({ cache, limits, workers, wasmSimd, requireSandbox });
  if (!Object.values(compiler.confinement).every(Boolean)) {
    log.warn(compiler.confinement, 'workers are not fully confined here, so take uploads only from people you trust');
  }
  return {
    store,
    queue,
    settings,
    log,
    metrics: new Metrics(),
    compiler,
    cache,
    fleet: new FleetMember(cache, settings),
  };
}

function isRefusal(cause: unknown): boolean {
  const { name = '', $metadata } = cause as { name?: string; $metadata?: { httpStatusCode?: number } };
  if (/Throttl|Timeout/.test(name)) return false;
  return name === 'CredentialsProviderError' || [301, 400, 403, 404].includes($metadata?.httpStatusCode ?? 0);
}
