import { bind, type Context } from './ffi.ts';

const create = bind('LLVMContextCreate', 'Context');
const dispose = bind('LLVMContextDispose', 'void', 'Context');

interface Scope {
  context: Context;
  cleanUps: (() => void)[];
}

let current: Scope | undefined;

/** Runs the work in a new context, and frees every module, type and constant that it made. */
export function withContext<T>(work: () => T): T {
  const outer = current;
  current = { context: create(), cleanUps: [] };
  try {
    return work();
  } finally {
    for (const cleanUp of current.cleanUps) cleanUp();
    dispose(current.context);
    current = outer;
  }
}

function scope(): Scope {
  if (!current) throw new Error('LLVM was used outside withContext');
  return current;
}

export const context = (): Context => scope().context;

/** For what remembers types by their addresses, which the next context gives to other types. */
export function perContext<T>(make: () => T, free: (made: T) => void): () => T {
  const all = new WeakMap<Scope, T>();
  return () => {
    const known = all.get(scope());
    if (known !== undefined) return known;
    const made = make();
    all.set(scope(), made);
    scope().cleanUps.push(() => free(made));
    return made;
  };
}
