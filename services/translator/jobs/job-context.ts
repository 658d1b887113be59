import type { Backend } from '#shared/builds/backend';
import type { Compiler } from '../compiler/compiler.ts';
import type { FleetMember } from './spread/fleet-member.ts';

/** What a translator works with. Make one for each process, and use it for every delivery. */
export interface JobContext extends Backend {
  compiler: Compiler;
  /** Stops the builds in progress, and hands them back to the queue at once. */
  abandon?: AbortSignal;
  /** All translators on this store share this machine, so a dead one's lease need not be waited out. */
  singleHost?: boolean;
  /** Set if the compiler's cache is shared through the store. */
  fleet?: FleetMember;
}
