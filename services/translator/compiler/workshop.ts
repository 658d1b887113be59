import type { Limits } from '#shared/limits';
import type { Toolchain } from '../toolchain/toolchain.ts';
import type { Pool } from '../workers/pool.ts';
import type { ModuleStore } from './module-store.ts';

/** What all the builds of one compiler share. */
export interface Workshop {
  toolchain: Toolchain;
  pool: Pool;
  store: ModuleStore;
  limits: Limits;
}
