import { bind, type Context, callback, takeMessage } from './ffi.ts';

const create = bind('LLVMContextCreate', 'Context');
const dispose = bind('LLVMContextDispose', 'void', 'Context');
const setHandler = bind('LLVMContextSetDiagnosticHandler', 'void', 'Context', 'Opaque', 'Opaque?');
const severity = bind('LLVMGetDiagInfoSeverity', 'int', 'Opaque');
const describe = bind('LLVMGetDiagInfoDescription', 'Opaque', 'Opaque');
const abortWith = bind('_ZN4llvm18report_fatal_errorEPKcb', 'void', 'string', 'bool');

const ERROR = 0;

/** Left to itself LLVM calls `exit`, which hangs in a worker. It cannot go on either, so it ends as on any fatal error. */
const abortOnError = callback((diagnostic) => {
  if (severity(diagnostic) === ERROR) abortWith(takeMessage(describe(diagnostic)), true);
});

let current: Context | undefined;

/** Runs the work in a new context, and frees every module, type and constant that it made. */
export function withContext<T>(work: () => T): T {
  const outer = current;
  current = create();
  setHandler(current, abortOnError, 0);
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
