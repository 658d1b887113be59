import { isDamage } from '#shared/builds/blobs';
import { failureOf } from '#shared/builds/build-failure';
import type { TargetState } from '#shared/builds/build-record';
import { requestRepair } from '#shared/builds/request-repair';
import { awaitsRepair, type StoredBuild } from '#shared/builds/stored-build';
import { NeError } from '#shared/errors/ne-error';
import type { Target } from '#shared/targets';
import { awaitTarget } from '../await-target.ts';
import type { Call } from '../http/route.ts';
import { Waiter } from '../waiter.ts';

/** A request for something that a build makes. It waits for the build, and for the repair of anything damaged. */
export class ReadyBuild {
  readonly waiter: Waiter;
  readonly #call: Call;
  readonly #hash: string;

  constructor(call: Call, hash: string) {
    call.hash = hash;
    this.#call = call;
    this.#hash = hash;
    this.waiter = new Waiter(call.api, call.request, call.api.settings.artifactWaitSeconds);
  }

  /** Waits for one target, or else for the whole build. Throws if that failed, or is still pending when time is up. */
  async get(target?: Target): Promise<StoredBuild> {
    const seen = await this.#call.api.builds.require(this.#hash);
    const build = await (target ? awaitTarget(this.#call, this.waiter, seen, target) : this.waiter.untilEnded(seen));
    if (target && build.artifacts[target]) return build;
    if (build.status === 'ready' && (!target || build.kind === 'library')) return build;
    const isFurther = target && build.status === 'ready';
    const state: TargetState = isFurther ? (build.targets?.[target] ?? { status: 'queued' }) : build;
    if (state.status === 'failed') throw failureOf(state);
    const message = `The ${isFurther ? `${target} program` : 'build'} is still ${state.status}. ${state.waiting ?? ''}`;
    throw new NeError('build_pending', message.trim());
  }

  /** A stream that meets damage can only break off, so a client that tries again is held until the repair is over. */
  async awaitRepair(build: StoredBuild): Promise<void> {
    const asked = await requestRepair(this.#call.api, build, 'download').catch(() => undefined);
    if (asked) await this.waiter.whileTrue(asked, awaitsRepair);
  }

  /** Runs `read`, and if that meets damage, once more after the repair. */
  async mending<T>(build: StoredBuild, read: () => Promise<T>): Promise<T> {
    try {
      return await read();
    } catch (error) {
      if (!isDamage(error)) throw error;
      const { repair } = await this.waiter.whileTrue(await this.reportDamage(build), awaitsRepair);
      return read().catch((again: unknown) => {
        if (!isDamage(again) || !repair) throw again;
        const state = repair.failure === undefined ? 'It is being made again.' : repair.failure;
        throw new NeError('blob_damaged', `${again.message} ${state}`);
      });
    }
  }

  async reportDamage(build: StoredBuild): Promise<StoredBuild> {
    const { api } = this.#call;
    api.metrics.damagedBlobs.inc();
    api.log.error({ hash: build.hash }, 'a blob is missing or damaged');
    const marked = await requestRepair(api, build, 'download');
    api.builds.remember(marked);
    return marked;
  }
}
