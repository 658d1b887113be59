// Optimises what the author did not. Optimising again what `clang -O2` made takes as long as generating its code, and
// gives no faster a program.
import * as ir from '../llvm/ir.ts';
import { optimiseAtO2 } from '../llvm/machines.ts';

const isUnoptimised = (fn: ir.Value): boolean => ir.findAttribute(fn, ir.ON_FUNCTION, 'optnone') !== undefined;

/** Front ends never write `local_unnamed_addr` or `tail`; every optimisation pipeline does. */
export function wasOptimised(module: ir.Module): boolean {
  const defined = ir.definedFunctions(module);
  if (defined.filter(isUnoptimised).length * 2 > defined.length) return false;
  return (
    ir.globals(module).some((global) => ir.unnamedAddress(global) === ir.UnnamedAddress.local) ||
    ir.allCalls(module).some((call) => ir.tailCallKind(call) === ir.TailCall.tail)
  );
}

/** Unoptimised code finds its locals intact after a longjmp, `volatile` or not. Optimising must not change that. */
function keepLocalsInMemory(fn: ir.Value): void {
  const protect = (pointer: ir.Value): void => {
    for (const user of ir.users(pointer)) {
      const opcode = ir.opcode(user);
      if (opcode === ir.Opcode.load || opcode === ir.Opcode.store) ir.setVolatile(user, true);
      else if (opcode === ir.Opcode.getelementptr || opcode === ir.Opcode.bitcast) protect(user);
    }
  };
  ir.instructions(fn)
    .filter((instruction) => ir.opcode(instruction) === ir.Opcode.alloca)
    .forEach(protect);
}

/** Removes the pair that `-O0` adds, which makes LLVM's passes skip a function. */
export function allowOptimising(module: ir.Module): void {
  for (const fn of ir.definedFunctions(module)) {
    if (isUnoptimised(fn)) ir.removeAttributes(fn, ir.ON_FUNCTION, ['optnone', 'noinline']);
  }
}

export function optimise(module: ir.Module): void {
  const setjmp = ir.findGlobal(module, 'setjmp');
  new Set(setjmp ? ir.callsTo(setjmp).map(ir.functionOf) : []).forEach(keepLocalsInMemory);
  // A name means nothing until link time: `printf` may be the author's own, and `puts` may not exist.
  for (const fn of ir.definedFunctions(module)) ir.addAttributes(fn, ir.ON_FUNCTION, [ir.textAttribute('no-builtins')]);
  optimiseAtO2(module);
}
