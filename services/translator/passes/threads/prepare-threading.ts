// A module is the same in a program with threads as in one without, so its atomic operations stay, and its variables
// stay thread-local until code is generated for a target.
//
//   call ptr @llvm.threadlocal.address(ptr @x)    =>    @x
//   atomicrmw fmax ptr %p, double %v              =>    a call of a loop that compares and swaps
import * as ir from '../../llvm/ir.ts';
import { shapeOf } from '../calls/signature-of.ts';

/** A loop may wait for what another thread or a signal's handler stores, and on Wasm these become plain loads. */
export function keepAtomicLoads(loads: ir.Value[]): void {
  for (const load of loads) if (ir.atomicOrdering(load) !== 0) ir.setVolatile(load, true);
}

/** The back ends would use libm's `fmax` and `fmin`, which may give either of +0 and -0. */
const EXTREMES = new Map<number, string>([
  [ir.AtomicExtreme.fmax, 'maximumnum'],
  [ir.AtomicExtreme.fmin, 'minimumnum'],
  [ir.AtomicExtreme.fmaximum, 'maximum'],
  [ir.AtomicExtreme.fminimum, 'minimum'],
]);

const loopText = (name: string, extreme: string, type: string, bits: number): string => `
  define linkonce_odr hidden ${type} @${name}(ptr %place, ${type} %value) nounwind {
  entry:
    br label %again
  again:
    %bits = phi i${bits} [0, %entry], [%found, %again]
    %old = bitcast i${bits} %bits to ${type}
    %new = call ${type} @llvm.${extreme}(${type} %old, ${type} %value)
    %wanted = bitcast ${type} %new to i${bits}
    %outcome = cmpxchg ptr %place, i${bits} %bits, i${bits} %wanted seq_cst seq_cst
    %found = extractvalue {i${bits}, i1} %outcome, 0
    %swapped = extractvalue {i${bits}, i1} %outcome, 1
    br i1 %swapped, label %done, label %again
  done:
    ret ${type} %old
  }`;

function expandExtreme(module: ir.Module, update: ir.Value, extreme: string): void {
  const type = ir.typeOf(update);
  const shape = shapeOf(type);
  if (typeof shape !== 'string') return;
  const name = `__ne_atomic_${extreme}_${shape}`;
  const isNew = !ir.findGlobal(module, name);
  const loopType = ir.functionType(type, [ir.pointerType(), type]);
  const loop = ir.declareFunction(module, name, loopType);
  ir.replaceInstruction(
    update,
    ir.before(update, (builder) => builder.call(loopType, loop, ir.operands(update))),
  );
  if (isNew) ir.linkText(module, loopText(name, extreme, shape, 8 * ir.sizeOf(ir.layoutOf(module), type)));
}

export function prepareThreading(module: ir.Module, updates: ir.Value[]): void {
  ir.rewriteIntrinsic(module, /^llvm\.threadlocal\.address/, (call) => ir.operand(call, 0));
  for (const update of updates) {
    const extreme = EXTREMES.get(ir.atomicOperation(update));
    if (extreme) expandExtreme(module, update, extreme);
  }
}
