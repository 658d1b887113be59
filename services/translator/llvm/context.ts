import { bind, type Context } from './ffi.ts';

const create = bind('LLVMContextCreate', 'Context');
const dispose = bind('LLVMContextDispose', 'void', 'Context');

let current: Context | undefined;

/** Runs the work in a new context, and frees every module, type and constant that it made. */
export function withContext<T>(work: () => T): T {
  const outer = current;
  current = create();
  try {
    return work();
  } finally {
    dispose(current);
    current = outer;
  }
}

export function context(): Context {
  if (!current) throw new Error('LLVM was used outside withContext');
  return current;
}
