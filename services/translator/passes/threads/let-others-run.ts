// Where threads take turns, one that waits for another by looking at memory must give up its turn now and then. Any
// atomic read may be such a look, since the loop may be in a caller. The call does nothing in a program with one thread.
//
//   %seen = load atomic i32, ptr %flag    =>    call void @__ne_spin()
//                                               %seen = load atomic i32, ptr %flag
import * as ir from '../../llvm/ir.ts';

const SPIN = '__ne_spin';
/** Its first test is followed by a call that waits properly. */
const STATIC_GUARD = /^_ZGV/;
/** How far a flag's value is followed on its way to a branch. */
const MOST_STEPS = 3;

/** Whether the address stays the same for as long as the function runs. */
function isFixed(address: ir.Value): boolean {
  if (ir.opcode(address) === ir.Opcode.getelementptr) return ir.operands(address).every(isFixed);
  if (ir.opcode(address) === ir.Opcode.load) return ir.blockOf(address) === ir.blocks(ir.functionOf(address))[0];
  return !ir.isInstruction(address);
}

function decidesBranch(value: ir.Value, steps: number): boolean {
  const branches = (user: ir.Value): boolean =>
    [ir.Opcode.br, ir.Opcode.switch].some((kind) => kind === ir.opcode(user));
  return ir.users(value).some((user) => branches(user) || (steps > 1 && decidesBranch(user, steps - 1)));
}

function isInLoop(block: ir.Block): boolean {
  const reached = new Set(ir.successors(block));
  for (const each of reached) {
    if (each === block) return true;
    for (const next of ir.successors(each)) reached.add(next);
  }
  return false;
}

function mayBeWaiting(instruction: ir.Value): boolean {
  const opcode = ir.opcode(instruction);
  if (opcode === ir.Opcode.cmpxchg || opcode === ir.Opcode.atomicrmw) return ir.isUsed(instruction);
  if (opcode !== ir.Opcode.load || !ir.isVolatile(instruction)) return false;
  const address = ir.operand(instruction, 0);
  if (ir.atomicOrdering(instruction) !== 0) return !STATIC_GUARD.test(ir.nameOf(address));
  // Older programs wait on a `volatile` flag. Most such loads are nothing of the kind, and must stay cheap.
  return isFixed(address) && decidesBranch(instruction, MOST_STEPS) && isInLoop(ir.blockOf(instruction));
}

export function letOthersRun(module: ir.Module): void {
  const type = ir.functionType(ir.plainType('void'), []);
  for (const look of ir.allInstructions(module).filter(mayBeWaiting)) {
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
