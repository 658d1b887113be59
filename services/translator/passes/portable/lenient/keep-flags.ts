// Unoptimised code reads a variable each time that it names it, so `while (!done) {}` sees what a signal handler or
// another thread sets.
//
//   %n = load i32, ptr @done    ; compared with a constant    =>    %n = load volatile i32, ptr @done
import * as ir from '../../../llvm/ir.ts';

const RESIZING: number[] = [ir.Opcode.trunc, ir.Opcode.zext, ir.Opcode.sext];

function isTested(value: ir.Value): boolean {
  if (ir.typeOf(value) === ir.integerType(1)) return true;
  return ir.users(value).some((user) => {
    if (RESIZING.includes(ir.opcode(user))) return isTested(user);
    return ir.opcode(user) === ir.Opcode.icmp && ir.valueKind(ir.operand(user, 1)) === ir.ValueKind.constantInteger;
  });
}

const EFFECTS: number[] = [ir.Opcode.store, ir.Opcode.call, ir.Opcode.invoke, ir.Opcode.atomicrmw, ir.Opcode.cmpxchg];

/** The blocks of loops that only read. Nothing but a change from elsewhere can end one, whatever it tests. */
function idleLoops(fn: ir.Value): ir.Block[] {
  const places = new Map(ir.blocks(fn).map((block, place) => [block, place]));
  const blocks = [...places.keys()];
  const isIdle = (block: ir.Block): boolean =>
    !ir.instructionsIn(block).some((each) => EFFECTS.includes(ir.opcode(each)));
  // A front end writes a loop's blocks together, so they lie between a jump back and its target.
  return blocks.flatMap((last, end) =>
    ir.successors(last).flatMap((first) => {
      const start = places.get(first) as number;
      const loop = start <= end && isIdle(last) ? blocks.slice(start, end + 1) : [];
      return loop.every(isIdle) ? loop : [];
    }),
  );
}

export function keepFlags(module: ir.Module): void {
  for (const instruction of ir.definedFunctions(module).flatMap(idleLoops).flatMap(ir.instructionsIn)) {
    if (ir.opcode(instruction) === ir.Opcode.load) ir.setVolatile(instruction, true);
  }
  const integers = ir.variables(module).filter((variable) => ir.isInteger(ir.valueType(variable)));
  for (const user of integers.flatMap(ir.users)) {
    if (ir.opcode(user) === ir.Opcode.load && isTested(user)) ir.setVolatile(user, true);
  }
}
