// Clang promises that an unsigned index does not wrap, yet `end[-sizeof(int)]` steps back on every CPU. Wasm's back end
// takes the promise as leave to put the constant part in a load's offset, where the sum traps instead of wrapping. So it does
// for a base that was moved below zero, as an emulator's `ram = buffer - 0x80000000` is.
//
//   getelementptr nuw i8, ptr %p, i64 -4                    =>    getelementptr i8, ptr %p, i64 -4
//   getelementptr nuw i8, ptr (@table + 12), i64 %index     =>    getelementptr i8, ptr (@table + 12), i64 %index
//   getelementptr inbounds i8, ptr %ram, i64 0x80000010     =>    getelementptr i8, ptr %ram, i64 0x80000010
import * as ir from '../../llvm/ir.ts';

/** A shorter step cannot lead from below zero to an object. */
const FAR = 65_536;

const isConstant = (index: ir.Value): boolean => ir.valueKind(index) === ir.ValueKind.constantInteger;

export function allowStepsBack(addresses: ir.Value[]): void {
  for (const address of addresses) {
    const [base, ...indices] = ir.operands(address);
    const startsInside = ir.valueKind(base as ir.Value) === ir.ValueKind.constantExpression;
    const steps = indices.filter(isConstant).map(ir.integerValue);
    if (steps.some((step) => step >= FAR)) ir.allowAnyAddress(address);
    else if (startsInside || steps.some((step) => step < 0)) ir.allowUnsignedWrap(address);
  }
}
