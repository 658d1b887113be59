// What only a whole program shows. Binaryen is slow to load and reads every function, so few programs come this way.
import binaryen from 'binaryen';
import { supplyLooseCalls } from './supply-loose-calls.ts';
import { takeTurns } from './take-turns.ts';
import type { WasmNeeds } from './wasm-needs.ts';

const { Features } = binaryen;
const FEATURES =
  Features.MutableGlobals |
  Features.NontrappingFPToInt |
  Features.BulkMemory |
  Features.BulkMemoryOpt |
  Features.SignExt |
  Features.ExceptionHandling |
  Features.TailCall |
  Features.ReferenceTypes |
  Features.CallIndirectOverlong |
  Features.Multivalue |
  Features.SIMD128;

// Its type declarations lack the second parameter.
const readBinary: (bytes: Uint8Array, features: number) => binaryen.Module = binaryen.readBinary;

/** Enough for every function and every call through a pointer; C itself promises 127. */
function mostParameters(module: binaryen.Module): number {
  let most = 16;
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const { params } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    most = Math.max(most, binaryen.expandType(params).length);
  }
  return most;
}

export function rewriteWasm(linked: Uint8Array, { functionPointerCasts, startsThreads, debug }: WasmNeeds): Uint8Array {
  binaryen.setOptimizeLevel(0);
  binaryen.setShrinkLevel(0);
  binaryen.setDebugInfo(debug === true);
  const module = readBinary(linked, FEATURES);
  try {
    // The names stay. The lines are by offsets in the code, which is about to move.
    if (debug) module.runPasses(['strip-dwarf']);
    supplyLooseCalls(module);
    if (startsThreads) takeTurns(module, debug);
    if (functionPointerCasts) {
      binaryen.setPassArgument('max-func-params', String(mostParameters(module)));
      module.runPasses(['fpcast-emu']);
    }
    return module.emitBinary();
  } finally {
    module.dispose();
  }
}
