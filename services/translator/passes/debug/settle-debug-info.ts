// Only for `--debug`. The other passes know nothing of debug information, so this mends what they leave of it.
import * as ir from '../../llvm/ir.ts';

/** Code generation then keeps each variable in its place, and each line in its order. */
export function keepUnoptimised(module: ir.Module): void {
  for (const fn of ir.definedFunctions(module)) {
    ir.removeAttributes(fn, ir.ON_FUNCTION, ['alwaysinline', 'optsize', 'minsize', 'optdebug']);
    ir.addAttributes(
      fn,
      ir.ON_FUNCTION,
      ['noinline', 'optnone'].map((name) => ir.flagAttribute(name)),
    );
  }
}

/** If it is past mending, it goes. A stack trace does not need it by now. */
export function settleDebugInfo(module: ir.Module): void {
  for (const call of ir.allCalls(module)) ir.settleLocation(call, ir.functionOf(call));
  if (ir.findFaults(module) !== undefined) ir.stripDebugInfo(module);
}
