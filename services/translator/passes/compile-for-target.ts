// From a lowered module to one target's object: the few passes that only that target needs, and then its back end.
import type { Target } from '#shared/targets';
import type * as ir from '../llvm/ir.ts';
import { generateObject } from '../llvm/machines.ts';
import { TARGET_TABLE } from '../model/target-table.ts';
import { checkRisks } from './debug/check-risks.ts';
import { adaptToRiscv } from './riscv/adapt-to-riscv.ts';
import { letOthersRun, suitAsyncify } from './threads/let-others-run.ts';
import { reachThreadLocals } from './threads/reach-thread-locals.ts';
import { narrowAddresses } from './wasm/narrow-addresses.ts';
import { prepareVectors } from './wasm/prepare-vectors.ts';
import { adaptToWindows } from './windows/adapt-to-windows.ts';

export interface CodeOptions {
  /** The module has a guaranteed tail call. No other asks that of its host. */
  tailCalls?: boolean;
  /** Its vector code, if it has any, may use SIMD. */
  simd?: boolean;
  debug?: boolean;
  /** It is for a Wasm program whose threads take turns. */
  inTurns?: boolean;
}

export function compileForTarget(
  module: ir.Module,
  target: Target,
  { tailCalls, simd, debug, inTurns }: CodeOptions = {},
): Uint8Array {
  const { format, tailCallFlags, simdFlags = [], threadOffset } = TARGET_TABLE[target];
  const usesSimd = format === 'wasm' && prepareVectors(module, simd === true);
  if (format === 'wasm' && debug) checkRisks(module);
  if (format === 'wasm') letOthersRun(module, inTurns);
  reachThreadLocals(module, threadOffset);
  const callFlags = inTurns ? suitAsyncify(module) : tailCalls ? tailCallFlags : [];
  if (format === 'wasm') narrowAddresses(module);
  if (format === 'pe') adaptToWindows(module);
  if (target === 'riscv64') adaptToRiscv(module);
  return generateObject(module, target, [...callFlags, ...(usesSimd ? simdFlags : [])]);
}
