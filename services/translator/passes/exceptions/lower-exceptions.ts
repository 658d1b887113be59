// No unwind table and no feature of Wasm's: a throw sets a variable and returns, and each call that may throw tests it.
// No optimiser may run afterwards, since it would take a function that throws for one that does not return.
//
//   invoke void @f() to label %next unwind label %pad    =>    call void @f()
//                                                              br (load @pending == null), label %next, label %pad
//   %caught = landingpad {ptr, i32} catch ptr @type      =>    take @pending, and ask which clause it fits
//   resume {ptr, i32} %caught                            =>    put it back, and return
import * as ir from '../../llvm/ir.ts';
import { cleanupPushes } from '../lower/widen-cleanup-buffers.ts';
import { listHandlers, mendChain } from './list-handlers.ts';
import { findThrowers, type Throwers } from './throwing-calls.ts';
import { Unwinder } from './unwinder.ts';

const RESULT_PROMISES = ['noundef', 'nonnull', 'dereferenceable', 'range', 'nofpclass'];
const CALLS_FOR_EACH_THROW = 2 ** 20;

/** What was true only because a throw was not a return. */
function dropPromises(holder: ir.Value, parameterCount: number): void {
  ir.removeAttributes(holder, ir.ON_FUNCTION, ['noreturn', 'memory']);
  ir.removeAttributes(holder, ir.ON_RESULT, RESULT_PROMISES);
  for (let index = 0; index < parameterCount; index++) ir.removeAttributes(holder, ir.onParameter(index), ['returned']);
}

/** Such a call needs no test, and can stay a tail call. */
function onlyReturnFollows(call: ir.Value): boolean {
  const next = ir.nextInstruction(call) as ir.Value;
  const jumps = ir.opcode(next) === ir.Opcode.br && ir.operandCount(next) === 1;
  return ir.opcode(jumps ? ir.firstAfterPhis(ir.successor(next, 0)) : next) === ir.Opcode.ret;
}

/** In C, `pthread_cleanup_push` makes no landing pad, but its handler must run as a thread that is ending passes. */
function leaveCleanups(builder: ir.Builder, fn: ir.Value, pending: ir.Value): void {
  const module = ir.moduleOf(fn);
  const type = ir.functionType(ir.plainType('void'), [ir.pointerType(), ir.pointerType()]);
  for (const push of cleanupPushes(module).filter((call) => ir.functionOf(call) === fn)) {
    builder.call(type, ir.declareFunction(module, '__ne_unwind_cleanup', type), [ir.operand(push, 0), pending]);
  }
}

function addWayOut(fn: ir.Value, { pending }: Unwinder): ir.Block {
  const block = ir.addBlock(fn);
  const type = ir.returnType(ir.valueType(fn));
  ir.atEnd(block, (builder) => {
    leaveCleanups(builder, fn, pending);
    builder.return(ir.isVoid(type) ? undefined : ir.zero(type));
  });
  return block;
}

function testAfter(invoke: ir.Value, { pending }: Unwinder): void {
  const [next, pad] = [ir.normalDestination(invoke), ir.unwindDestination(invoke)];
  const call = ir.callLikeInvoke(invoke);
  dropPromises(call, ir.argumentCount(call));
  ir.before(invoke, (builder) => {
    builder.add(call);
    if (ir.opcode(ir.firstInstruction(next) as ir.Value) === ir.Opcode.unreachable) return builder.jump(pad);
    const returned = builder.compare('eq', builder.load(ir.pointerType(), pending, 8), ir.zero(ir.pointerType()));
    ir.setBranchWeights(builder.branch(returned, next, pad), [CALLS_FOR_EACH_THROW, 1]);
  });
  ir.replaceInstruction(invoke, call);
}

function land(pad: ir.Value, unwinder: Unwinder): void {
  const caught = ir.before(pad, (builder) => {
    const exception = builder.load(ir.pointerType(), unwinder.pending, 8);
    builder.store(ir.zero(ir.pointerType()), unwinder.pending, 8);
    const half = builder.insert(ir.zero(ir.typeOf(pad)), exception, 0);
    return builder.insert(half, unwinder.select(builder, pad, exception), 1);
  });
  ir.replaceInstruction(pad, caught);
}

function resume(instruction: ir.Value, wayOut: ir.Block, { pending }: Unwinder): void {
  ir.before(instruction, (builder) => {
    builder.store(builder.extract(ir.operand(instruction, 0), 0), pending, 8);
    builder.jump(wayOut);
  });
  ir.erase(instruction);
}

function lowerFunction(fn: ir.Value, { mayThrow }: Throwers, unwinder: Unwinder): void {
  const all = Map.groupBy(ir.instructions(fn), (instruction) => ir.opcode(instruction));
  const pads = all.get(ir.Opcode.landingpad) ?? [];
  const hasHandler = pads.some((pad) => ir.clauses(pad).length > 0);
  const pushes = cleanupPushes(ir.moduleOf(fn));
  const calls = (all.get(ir.Opcode.call) ?? []).filter((call) => mayThrow(call) && !pushes.includes(call));
  for (const call of calls) dropPromises(call, ir.argumentCount(call));
  const tested = calls.filter((call) =>
    hasHandler ? ir.tailCallKind(call) !== ir.TailCall.must : !onlyReturnFollows(call),
  );
  // Unoptimised code may have a `resume` that no landing pad leads to.
  if (pads.length + tested.length === 0 && !all.has(ir.Opcode.resume)) return;

  const wayOut = addWayOut(fn, unwinder);
  // From the last, so that splitting a long block moves each instruction once.
  for (const call of tested.toReversed()) ir.invokeInPlaceOf(call, wayOut);
  const invokes = ir
    .blocks(fn)
    .map(ir.terminator)
    .filter((last) => ir.opcode(last) === ir.Opcode.invoke);
  if (hasHandler) listHandlers(fn, invokes, unwinder);
  for (const invoke of invokes) testAfter(invoke, unwinder);
  for (const pad of pads) land(pad, unwinder);
  for (const instruction of all.get(ir.Opcode.resume) ?? []) resume(instruction, wayOut, unwinder);
  dropPromises(fn, 0);
}

export function lowerExceptions(module: ir.Module): void {
  const throwers = findThrowers(module);
  const unwinder = new Unwinder(module);
  for (const fn of throwers.functions) dropPromises(fn, ir.parameterCount(ir.valueType(fn)));
  for (const fn of ir.definedFunctions(module)) lowerFunction(fn, throwers, unwinder);
  ir.rewriteIntrinsic(module, /^llvm\.eh\.typeid\.for/, (call) => unwinder.selectorOf(ir.operand(call, 0)));
  mendChain(module, unwinder);
}
