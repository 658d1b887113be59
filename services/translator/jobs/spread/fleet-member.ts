import { availableParallelism } from 'node:os';
import type { Backend } from '#shared/builds/backend';
import type { Settings } from '#shared/settings';
import type { SharedCache } from '../../compiler/cache/shared-cache.ts';
import type { Compiler } from '../../compiler/compiler.ts';

/** A function takes one message at a time, so for as long as it helps, an upload may be waiting for its place. */
export const LAMBDA_HELP_SECONDS = 2;

/** The part of a translator that giving and taking help need. */
export interface FleetContext extends Backend {
  compiler: Pick<Compiler, 'toolchain' | 'perform'>;
  abandon?: AbortSignal;
  fleet?: FleetMember;
}

/** A translator that shares its cache with others, and so can give and take help. */
export class FleetMember {
  readonly cache: Pick<SharedCache, 'flush'>;
  readonly workers: number;
  /** How long it may help before its message goes to the back of the queue. */
  readonly helpSeconds: number;
  /** Its own builds that have work to spare. */
  spreading = 0;
  /** The invitations that it is following. */
  helping = 0;

  constructor(cache: FleetMember['cache'], { workers }: Settings, helpSeconds = Number.POSITIVE_INFINITY) {
    this.cache = cache;
    this.workers = workers ?? availableParallelism();
    this.helpSeconds = helpSeconds;
  }

  /** A batch is taken to keep two workers busy. */
  get canHelp(): boolean {
    return this.spreading === 0 && this.helping < this.workers / 2;
  }
}
