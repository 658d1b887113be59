// Changes nothing. libc is linked statically, so `dlsym` can find only what of it the translator was told to keep. A
// module that looks in the global scope is taken to ask for any name that it holds as a string.
import * as ir from '../../llvm/ir.ts';
import { LOADER_ENTRIES } from '../../model/isolation.ts';

/** Null or `RTLD_NEXT`, as a handle or as the name of a library. */
const isSpecial = (value: ir.Value): boolean =>
  ir.valueKind(value) === ir.ValueKind.constantExpression
    ? ir.constantOpcode(value) === ir.Opcode.inttoptr
    : !ir.isInstruction(value) && ir.isZero(value);

export function findLookedUp(module: ir.Module): string[] | undefined {
  const calls = LOADER_ENTRIES.flatMap((name) => ir.findGlobal(module, name) ?? []).flatMap(ir.callsTo);
  if (!calls.some((call) => isSpecial(ir.operand(call, 0)))) return undefined;
  return ir
    .variables(module)
    .filter(ir.holdsString)
    .map(ir.heldString)
    .filter((text) => /^\w{1,64}$/.test(text));
}
