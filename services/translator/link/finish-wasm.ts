import { NeError } from '#shared/errors/ne-error';
import { LOOSE_CALL } from '../model/symbol-names.ts';
import type { WasmNeeds } from './wasm-needs.ts';

/** Engines share limits that LLVM does not know of, such as 1,000 parameters or 50,000 locals in a function. */
function loadable(program: Uint8Array): Uint8Array {
  try {
    // Compiling is slower, but only that says what is wrong.
    if (!WebAssembly.validate(program as BufferSource)) new WebAssembly.Module(program as BufferSource);
    return program;
  } catch (error) {
    const reason = (error as Error).message.replace('WebAssembly.Module(): ', '');
    throw new NeError('not_portable', `No Wasm engine could load the program: ${reason}.`, {
      hint: 'Split a function that is very large, and pass long vectors and long lists of arguments by pointer.',
    });
  }
}

export async function finishWasm(linked: Buffer, needs: WasmNeeds): Promise<Uint8Array> {
  // A program that only has this name in its data is rewritten to no effect.
  const isComplete = !needs.functionPointerCasts && !needs.startsThreads && !linked.includes(LOOSE_CALL);
  return loadable(isComplete ? linked : (await import('./rewrite-wasm.ts')).rewriteWasm(linked, needs));
}
