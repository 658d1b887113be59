// The passes in order, with the reason for each one's place.
import type { Diagnostic } from '#shared/errors/diagnostic';
import { throwIfErrors } from '#shared/errors/ne-error';
import * as ir from '../llvm/ir.ts';
import type { Convention, SourceAbi } from '../model/source-abi.ts';
import type { Bindings, LaterUse, Summary } from '../model/summary.ts';
import { expandVariadics } from './calls/expand-variadics.ts';
import { markLooseCalls } from './calls/loosen-calls.ts';
import { matchCallbacks, matchCallsToDefinitions, matchDeclarationsToCalls } from './calls/match-calls.ts';
import { relaxCalls } from './calls/relax-calls.ts';
import { respellSignatures } from './calls/respell-signatures.ts';
import { keepUnoptimised, settleDebugInfo } from './debug/settle-debug-info.ts';
import { trackFrames } from './debug/track-frames.ts';
import { dropForeignHandlers, dropHandlersOfJumps, forgetUnwinding } from './exceptions/drop-handlers.ts';
import { settleExceptions } from './exceptions/settle-exceptions.ts';
import { allowStepsBack } from './lower/allow-steps-back.ts';
import { computeAddresses } from './lower/compute-addresses.ts';
import { lowerIntrinsics } from './lower/lower-intrinsics.ts';
import { catchJumpsFromAllocator, mendJumps } from './lower/mend-jumps.ts';
import { pinLayout } from './lower/pin-layout.ts';
import { removeBarriers } from './lower/remove-barriers.ts';
import { splitFloatPairs } from './lower/split-float-pairs.ts';
import { splitLoneLanes } from './lower/split-lone-lanes.ts';
import { splitLongSwitches } from './lower/split-long-switches.ts';
import { splitOddVectors } from './lower/split-odd-vectors.ts';
import { widenCleanupBuffers } from './lower/widen-cleanup-buffers.ts';
import { defineShortWcslen } from './portable/define-short-wcslen.ts';
import { finalize, stripNames } from './portable/finalize.ts';
import { finishDeferred } from './portable/finish-deferred.ts';
import { fixFloatingPoint } from './portable/fix-floating-point.ts';
import { foldLongDoubles, mayFoldLongDoubles } from './portable/fold-long-doubles.ts';
import { keepJumpMasks } from './portable/keep-jump-masks.ts';
import { keepFlags } from './portable/lenient/keep-flags.ts';
import { allowOptimising, optimise, wasOptimised } from './portable/optimise-once.ts';
import { unifyNames } from './portable/unify-names.ts';
import { unmarkTypeNames } from './portable/unmark-type-names.ts';
import { leaveOutBacktraces } from './rust/leave-out-backtraces.ts';
import { bindSymbols } from './symbols/bind-symbols.ts';
import { dissolveGroups } from './symbols/dissolve-groups.ts';
import { findLookedUp } from './symbols/find-looked-up.ts';
import { listConstructors } from './symbols/list-constructors.ts';
import { nameEvenFunctions } from './symbols/name-even-functions.ts';
import { prepareSymbols } from './symbols/prepare-symbols.ts';
import { outline, summarise } from './symbols/summarise.ts';
import { mayWatchFlag } from './threads/let-others-run.ts';
import { keepAtomicLoads, prepareThreading } from './threads/prepare-threading.ts';
import { verifyPortable } from './verify/verify-portable.ts';
import { rewriteCpuCode } from './x86/rewrite-cpu-code.ts';

/** Few modules hold code for one CPU, so it is looked for only in those that the verifier turns down. */
function admit(module: ir.Module, abi: SourceAbi, trusted: boolean): [LaterUse[], isFinal: boolean] {
  if (verifyPortable(module, abi, trusted).length === 0) return [[], true];
  const laterUses = rewriteCpuCode(module);
  const errors = verifyPortable(module, abi, trusted);
  if (!mayFoldLongDoubles(module, errors)) throwIfErrors(errors);
  return [laterUses, errors.length === 0];
}

/** Up to the point at which the module can be judged, and its symbols have the names that they are linked by. */
function normalise(module: ir.Module): void {
  // First, so that no other pass spends time on what it removes.
  leaveOutBacktraces(module);
  allowOptimising(module);
  // While a coroutine still has its handlers.
  finishDeferred(module);
  // Before verifying, so that such handlers are not held against the module, and a name cannot hide behind its spelling.
  dropForeignHandlers(module);
  dropHandlersOfJumps(module);
  // While sigsetjmp still has its own name.
  keepJumpMasks(module);
  unifyNames(module);
}

export function outlineModule(module: ir.Module, abi: SourceAbi): Summary {
  normalise(module);
  rewriteCpuCode(module);
  forgetUnwinding(module);
  return { ...outline(module, abi), lookedUp: findLookedUp(module) };
}

/** All that the verifier has against the module, with where it is in the source. */
export function judgeModule(module: ir.Module, abi: SourceAbi): Diagnostic[] {
  normalise(module);
  rewriteCpuCode(module);
  return verifyPortable(module, abi, false);
}

/**
 * From what the author sent to what the `portable` artifact holds: still in its own ABI, and valid as an upload. With
 * `debug` it keeps its names and its debug information, and is optimised no further.
 */
export function makePortable(module: ir.Module, abi: SourceAbi, trusted: boolean, debug = false): LaterUse[] {
  // First, while every trace of the author's optimiser is still there.
  const optimised = wasOptimised(module);
  normalise(module);
  // Before anything strips the names that diagnostics give.
  const [laterUses, isAdmitted] = admit(module, abi, trusted);
  // While the module's flags still say how wide its `wchar_t` is.
  defineShortWcslen(module);
  if (abi.convention === 'apple-arm64') unmarkTypeNames(module);
  const instructions = finalize(module, debug);
  // Before optimising, which would fold a fused multiply-add, and make nonsense of a mismatched call.
  fixFloatingPoint(module, instructions);
  matchCallsToDefinitions(module);
  // Only the optimiser can do away with a `long double`.
  if (!optimised && !(debug && isAdmitted)) optimise(module, abi);
  // On Wasm, a loop that waits must still be known for one.
  else if (!optimised) keepFlags(module);
  if (!isAdmitted) {
    foldLongDoubles(module);
    throwIfErrors(verifyPortable(module, abi, trusted));
  }
  if (debug) ir.runLlvmPasses(module, 'globaldce');
  else stripNames(module);
  return laterUses;
}

/** From a portable module to one that every back end compiles to the same behaviour. */
export function lower(
  module: ir.Module,
  abi: SourceAbi,
  moduleId: string,
  bindings?: Bindings,
  unwinds?: boolean,
  debug = false,
): Summary {
  const isUnoptimised = debug && !wasOptimised(module);
  // While the module is the same with bindings as without.
  const evenFunctions = nameEvenFunctions(module, moduleId);
  // Before all that looks for calls, and would miss an `invoke`.
  const unwinding = settleExceptions(module, unwinds);
  // Early, so that every later pass can reckon in the targets' layout.
  pinLayout(module);
  dissolveGroups(module);
  // These share one walk over the instructions.
  const all = ir.instructionsByOpcode(module);
  removeBarriers(all(ir.Opcode.call));
  keepAtomicLoads(all(ir.Opcode.load));
  splitLoneLanes(module, all);
  splitOddVectors(module, all);
  allowStepsBack(all(ir.Opcode.getelementptr));
  splitLongSwitches(all(ir.Opcode.switch));
  // Again, because optimising turns calls through pointers into direct ones.
  matchCallsToDefinitions(module);
  matchCallbacks(module);
  // Once every way out of a function is a `ret`.
  if (debug) trackFrames(module);
  // Before the summary, since it can add calls to libm.
  prepareThreading(module, all(ir.Opcode.atomicrmw));
  // While signatures still say `...`, and before the module has any reference of our making. These two share one walk.
  const current = ir.instructionsByOpcode(module);
  const watchesFlags = [ir.Opcode.fence, ir.Opcode.load].some((kind) => current(kind).some(mayWatchFlag)) || undefined;
  const summary = { ...summarise(module, abi, evenFunctions, current), unwinding, watchesFlags };
  markLooseCalls(current(ir.Opcode.call), bindings?.looseCalls ?? []);
  if (bindings) bindSymbols(module, bindings);
  lowerIntrinsics(module);
  splitFloatPairs(module);
  mendJumps(module);
  widenCleanupBuffers(module);
  // After the two passes that do away with relative tables and idle labels. It makes a constructor.
  computeAddresses(module);
  listConstructors(module);
  // After every pass that makes calls. Nothing optimises from here on, so its hand-over cannot be disturbed.
  expandVariadics(module, abi.convention, foreignConventions(bindings));
  matchDeclarationsToCalls(module);
  // Once direct calls match their functions, since it makes some indirect.
  catchJumpsFromAllocator(module);
  // Once no pass will make or match another call. These two share one walk.
  const calls = ir.allCalls(module);
  relaxCalls(module, calls);
  respellSignatures(module, calls);
  // Last, since it renames symbols that the others look up.
  prepareSymbols(module, bindings?.privateNames ?? []);
  ir.runLlvmPasses(module, 'globaldce');
  if (isUnoptimised) keepUnoptimised(module);
  if (debug) settleDebugInfo(module);
  const faults = ir.findFaults(module);
  if (faults !== undefined) throw new Error(`Lowering broke the module: ${faults}`);
  return summary;
}

function foreignConventions(bindings: Bindings | undefined): Map<string, Convention> {
  return new Map(
    bindings?.symbols.flatMap(([name, binding]) => (binding.is === 'function' ? [[name, binding.convention]] : [])),
  );
}
