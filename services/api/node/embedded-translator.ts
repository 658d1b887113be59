import { join } from 'node:path';
import type { Backend } from '#shared/builds/backend';
import { describeTranslator, type TranslatorStatus } from '#shared/builds/translator-status';
import { diskCache } from '#translator/compiler/cache/disk-cache';
import { sharedCache } from '#translator/compiler/cache/shared-cache';
import { startCompiler } from '#translator/compiler/start-compiler';
import { consume } from '#translator/jobs/consume';
import { FleetMember } from '#translator/jobs/spread/fleet-member';

export interface EmbeddedTranslator {
  status(): TranslatorStatus;
  /** Begins to take jobs. */
  run(): void;
  /** Gives the builds in progress a moment to end, and hands the rest back to the queue. */
  close(): Promise<void>;
}

const DRAIN_MS = 1500;

/** `sharedStore` says that translators on other machines may use the same store. */
export async function startEmbeddedTranslator(backend: Backend, sharedStore: boolean): Promise<EmbeddedTranslator> {
  const { dataDir, moduleCacheBytes, limits, workers, requireWorkerSandbox, wasmSimd } = backend.settings;
  const local = diskCache(join(dataDir, 'module-cache'), moduleCacheBytes);
  const shared = sharedStore ? sharedCache(local, backend.store) : undefined;
  const compiler = await startCompiler({
    cache: shared ?? local,
    limits,
    workers,
    requireSandbox: requireWorkerSandbox,
    wasmSimd,
  });
  const [stop, abandon] = [new AbortController(), new AbortController()];
  let consuming: Promise<void> | undefined;

  return {
    status: () => describeTranslator(compiler),
    run(): void {
      const fleet = shared && new FleetMember(shared, backend.settings);
      consuming = consume(
        { ...backend, compiler, fleet, abandon: abandon.signal, singleHost: !sharedStore },
        stop.signal,
      );
    },
    async close(): Promise<void> {
      stop.abort();
      const timer = setTimeout(() => abandon.abort(), DRAIN_MS);
      await consuming;
      clearTimeout(timer);
      await Promise.all([compiler.close(), shared?.flush()]);
    },
  };
}
