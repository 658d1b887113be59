// What the loader's table is planned from, and what it holds.
import type { Definition } from '../../../model/summary.ts';
import type { LinkModule } from '../symbol-table.ts';

export interface OutlinedPlugIn {
  id: string;
  /** By which `dlopen` finds it. */
  paths: string[];
  /** None if it has a problem, or is linked as a part of the program. */
  modules: LinkModule[];
  /** Those of the program's modules that it is, if it was linked with `-l`. It starts and ends with the program. */
  resident?: LinkModule[];
  needs: OutlinedPlugIn[];
  /** Why it cannot be opened. */
  problem?: string;
  /** What an earlier try at the link found undefined. */
  missing: Set<string>;
}

export interface Export {
  definition: Definition;
  linkedAs: string;
}

export interface Import {
  name: string;
  isFunction: boolean;
  /** Absent if nothing defines it. */
  provider?: OutlinedPlugIn;
  /** `RTLD_LAZY` opens the plug-in though its provider is not open. */
  mayWait: boolean;
}

export interface Library {
  /** Absent for the program and for libc. */
  plugIn?: OutlinedPlugIn;
  exports: Export[];
  imports: Import[];
  /** The functions of libc that must know which plug-in calls them, of those that it uses. */
  ownCalls: string[];
}

/** With each one's result and parameters. libc has a `__dl_` form of each, which takes the library first. */
export const OWN_CALLS: Map<string, string[]> = new Map([
  ['dlsym', ['ptr', 'ptr', 'ptr']],
  ['atexit', ['i32', 'ptr']],
  ['__cxa_atexit', ['i32', 'ptr', 'ptr', 'ptr']],
  ['__cxa_thread_atexit', ['i32', 'ptr', 'ptr', 'ptr']],
  ['__cxa_thread_atexit_impl', ['i32', 'ptr', 'ptr', 'ptr']],
]);
