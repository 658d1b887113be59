// Where threads take turns, one that waits for another by looking at memory must give up its turn now and then. Any
// atomic read may be such a look, since the loop may be in a caller. The call does nothing in a program with one thread.
//
//   %seen = load atomic i32, ptr %flag    =>    call void @__ne_spin()
//                                               %seen = load atomic i32, ptr %flag
import * as ir from '../../llvm/ir.ts';

const SPIN = '__ne_spin';
/** Its first test is followed by a call that waits properly. */
const STATIC_GUARD = /^_ZGV/;

function isAtomicRead(instruction: ir.Value): boolean {
  const opcode = ir.opcode(instruction);
  if (opcode === ir.Opcode.cmpxchg || opcode === ir.Opcode.atomicrmw) return ir.isUsed(instruction);
  if (opcode !== ir.Opcode.load || ir.atomicOrdering(instruction) === 0) return false;
  return !STATIC_GUARD.test(ir.nameOf(ir.operand(instruction, 0)));
}

/** A local whose address goes nowhere, such as one that is `volatile` for the sake of `setjmp`. */
function isUnshared(address: ir.Value): boolean {
  const isAccess = (user: ir.Value): boolean =>
    ir.opcode(user) === ir.Opcode.load || (ir.opcode(user) === ir.Opcode.store && ir.operand(user, 0) !== address);
  const isLifetime = (user: ir.Value): boolean =>
    ir.isCall(user) && ir.nameOf(ir.callee(user)).startsWith('llvm.lifetime');
  return (
    ir.opcode(address) === ir.Opcode.alloca && ir.users(address).every((user) => isAccess(user) || isLifetime(user))
  );
}

/** As in `counter++`, where nothing depends on what was read. */
function isOnlyWrittenBack(load: ir.Value): boolean {
  const writesBack = (user: ir.Value): boolean =>
    ir.opcode(user) === ir.Opcode.store && ir.operand(user, 1) === ir.operand(load, 0);
  return ir.users(load).every((user) => !ir.isCall(user) && ir.isUsed(user) && ir.users(user).every(writesBack));
}

/** Code from before atomics waits on a `volatile` variable, or on a plain one behind a barrier. */
export function mayWatchFlag(instruction: ir.Value): boolean {
  const opcode = ir.opcode(instruction);
  if (opcode !== ir.Opcode.load) return opcode === ir.Opcode.fence;
  if (!ir.isVolatile(instruction) || ir.atomicOrdering(instruction) !== 0) return false;
  return !isUnshared(ir.operand(instruction, 0)) && !isOnlyWrittenBack(instruction);
}

/** Most of what may watch a flag does not, so it costs a call only in code that is made for a program with threads. */
export function letOthersRun(module: ir.Module, inTurns = false): void {
  const type = ir.functionType(ir.plainType('void'), []);
  const looks = ir.allInstructions(module).filter((each) => isAtomicRead(each) || (inTurns && mayWatchFlag(each)));
  for (const look of looks) {
    const spin = ir.declareFunction(module, SPIN, type);
    ir.addAttributes(spin, ir.ON_FUNCTION, [ir.flagAttribute('nounwind')]);
    ir.before(look, (builder) => builder.call(type, spin, []));
  }
}

/** Asyncify knows neither tail calls nor the standard form of the `try` that `setjmp` becomes. Returns the flags for that. */
export function suitAsyncify(module: ir.Module): string[] {
  for (const call of ir.allCalls(module)) ir.setTailCallKind(call, ir.TailCall.none);
  return ['-wasm-use-legacy-eh=true'];
}
