// wasm-ld's output has 64-bit memory and table indices. Binaryen makes them 32-bit, which every engine runs.
import binaryen from 'binaryen';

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
  Features.Memory64;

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

export function lowerWasm(wasm64: Uint8Array, functionPointerCasts: boolean): Uint8Array {
  binaryen.setOptimizeLevel(0);
  binaryen.setShrinkLevel(0);
  const module = readBinary(wasm64, FEATURES);
  try {
    module.runPasses(['memory64-lowering']);
    if (functionPointerCasts) {
      binaryen.setPassArgument('max-func-params', String(mostParameters(module)));
      module.runPasses(['fpcast-emu']);
    }
    return module.emitBinary();
  } finally {
    module.dispose();
  }
}
