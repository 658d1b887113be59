import type { Target } from '#shared/targets';
import { type Format, TARGET_TABLE } from '../model/target-table.ts';
import { finishWasm } from './finish-wasm.ts';
import type { WasmNeeds } from './wasm-needs.ts';
import { elfToPe } from './windows/elf-to-pe.ts';

const FINISHERS: Record<Format, (linked: Buffer, needs: WasmNeeds) => Uint8Array | Promise<Uint8Array>> = {
  elf: (linked) => linked,
  pe: elfToPe,
  wasm: finishWasm,
};

/** From what lld wrote to what is served. */
export async function finishProgram(target: Target, linked: Buffer, needs: WasmNeeds): Promise<Uint8Array> {
  return FINISHERS[TARGET_TABLE[target].format](linked, needs);
}
