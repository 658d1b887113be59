import { bind, callback } from './ffi.ts';

const atExit = bind('__cxa_atexit', 'int', 'Opaque', 'Opaque?', 'Opaque?');

/** On some errors LLVM prints the cause and calls `exit`, which can wait for ever on the threads that compile Binaryen. */
export function abortOnExit(): void {
  atExit(callback(process.abort), 0, 0);
}
