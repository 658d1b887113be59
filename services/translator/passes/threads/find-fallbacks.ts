// Changes nothing. Some libraries try to start a thread only to go faster, and do its work themselves if they cannot. On
// Wasm a thread gains nothing and slows the whole program, so there they are better off being told that they cannot.
//
//   if (pthread_create(&thread, 0, work, job)) work(job);
import * as ir from '../../llvm/ir.ts';
import { CREATE_THREAD, STARTS_THREAD } from '../../model/symbol-names.ts';

const [ROUTINE, ARGUMENT] = [2, 3];

/** The block that runs only if the call fails, and then goes on as if it had not. */
function detourAfter(call: ir.Value): ir.Block | undefined {
  const [test, ...others] = ir.users(call);
  if (!test || others.length > 0 || ir.opcode(test) !== ir.Opcode.icmp || !ir.isZero(ir.operand(test, 1)))
    return undefined;
  if (ir.users(test).some((user) => user !== ir.terminator(ir.blockOf(call)))) return undefined;
  const [ifTrue, ifFalse] = ir.successors(ir.blockOf(call));
  const [onward, detour] = ir.testsEquality(test) ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
  return detour && ir.successors(detour).every((next) => next === onward) && ir.successors(detour).length > 0
    ? detour
    : undefined;
}

const callsIn = (instructions: ir.Value[]): ir.Value[] =>
  instructions.filter(
    (each) => ir.isCall(each) && !(ir.isFunction(ir.callee(each)) && ir.intrinsicId(ir.callee(each))),
  );

/** The detour makes the calls that the thread would have, and no other, so it is as if the thread had run at once. */
function hasFallback(call: ir.Value): boolean {
  const [detour, routine, argument] = [detourAfter(call), ir.operand(call, ROUTINE), ir.operand(call, ARGUMENT)];
  const made = callsIn(ir.instructions(ir.functionOf(call)).filter((each) => ir.blockOf(each) === detour));
  const [only] = made.length === 1 ? made : [];
  if (only && ir.callee(only) === routine) return ir.callArguments(only)[0] === argument;
  if (!ir.isFunction(routine) || ir.blocks(routine).length !== 1) return false;
  // The routine may have been inlined. What it computes for an argument cannot be compared.
  const agree = (wanted: ir.Value, given?: ir.Value): boolean =>
    ir.opcode(wanted) !== 0 || given === (wanted === ir.parameters(routine)[0] ? argument : wanted);
  const wanted = callsIn(ir.instructions(routine));
  const isMade = (each: ir.Value, at: number): boolean =>
    ir.callee(each) === ir.callee(made[at] as ir.Value) &&
    ir.callArguments(each).every((value, place) => agree(value, ir.callArguments(made[at] as ir.Value)[place]));
  return wanted.length > 0 && wanted.length === made.length && wanted.every(isMade);
}

/** Whether it has such a fallback wherever it starts a thread. */
export function canDoWithoutThreads(module: ir.Module): boolean {
  const create = ir.findGlobal(module, CREATE_THREAD);
  if (!create || ir.globals(module).some((global) => global !== create && STARTS_THREAD.test(ir.nameOf(global))))
    return false;
  return ir
    .users(create)
    .every((user) => ir.onlyCalls(user, create) && ir.argumentCount(user) > ARGUMENT && hasFallback(user));
}
