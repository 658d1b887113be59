// Leaves only intrinsics whose pointers are addresses, and none for which the back end would call libc by wasm32's ABI,
// in which a pointer and a `long` have 32 bits.
//
//   call ptr @llvm.ptrmask(ptr %p, i64 %mask)      =>    inttoptr (and (ptrtoint %p), %mask)
//   call {double, i32} @llvm.frexp(double %x)      =>    call double @frexp(double %x, ptr %slot);  load i32, ptr %slot
//   call i64 @llvm.lround(double %x)               =>    call i64 @llvm.llround(double %x)
import * as ir from '../../llvm/ir.ts';
import { runMachinePasses } from '../../llvm/machines.ts';
import { WideTypes } from './wide-types.ts';

function callForPair(module: ir.Module, call: ir.Value): ir.Value {
  const [first, second] = ir.fieldTypes(ir.typeOf(call)) as [ir.Type, ir.Type];
  const name = `${ir.nameOf(ir.callee(call)).split('.')[1]}${first === ir.plainType('float') ? 'f' : ''}`;
  const type = ir.functionType(first, [first, ir.pointerType()]);
  const slot = ir.atEntry(ir.functionOf(call), (builder) => builder.alloca(second, 8));
  return ir.before(call, (builder) => {
    const result = builder.call(type, ir.declareFunction(module, name, type), [ir.operand(call, 0), slot]);
    return builder.insert(builder.insert(ir.poison(ir.typeOf(call)), result, 0), builder.load(second, slot, 8), 1);
  });
}

function maskPointer(types: WideTypes, call: ir.Value): ir.Value {
  return ir.before(call, (builder) => {
    const bits = builder.cast(ir.Opcode.ptrtoint, ir.operand(call, 0), types.of(ir.typeOf(call)));
    return builder.cast(ir.Opcode.inttoptr, builder.binary(ir.Opcode.and, bits, ir.operand(call, 1)), ir.typeOf(call));
  });
}

/** For an intrinsic that moves pointers about: its vectors of them, and a fill's pattern. */
function callOnIntegers(module: ir.Module, types: WideTypes, call: ir.Value): ir.Value {
  const name = ir.nameOf(ir.callee(call)).replace(/(v\d+|pattern\.p0\.)p0/g, '$1i64');
  return ir.before(call, (builder) => {
    const passed = ir.callArguments(call).map((value, index) => {
      const isAddress = index === 0 && ir.isPointer(ir.typeOf(value));
      return isAddress ? value : builder.cast(ir.Opcode.ptrtoint, value, types.of(ir.typeOf(value)));
    });
    const type = ir.functionType(types.of(ir.typeOf(call)), passed.map(ir.typeOf));
    const made = builder.call(type, ir.declareFunction(module, name, type), passed);
    return builder.cast(ir.Opcode.inttoptr, made, ir.typeOf(call));
  });
}

export function expandIntrinsics(module: ir.Module): void {
  const types = new WideTypes(module);
  ir.runLlvmPasses(module, 'function(lower-atomic,scalarize-masked-mem-intrin)');
  // The back end would do it, but by then it could not tell these by their signatures.
  if (['memcmp', 'bcmp'].some((name) => ir.findGlobal(module, name))) runMachinePasses(module, 'wasm', 'expand-memcmp');
  ir.rewriteIntrinsic(module, /^llvm\.(frexp|modf)\./, (call) => callForPair(module, call));
  ir.rewriteIntrinsic(module, /^llvm\.ptrmask\./, (call) => maskPointer(types, call));
  ir.rewriteIntrinsic(module, /^llvm\.(launder|strip)\.invariant\.group/, (call) => ir.operand(call, 0));
  ir.rewriteIntrinsic(module, /^llvm\..*(\.v\d+|pattern\.p0\.)p0/, (call) => callOnIntegers(module, types, call));
  for (const intrinsic of ir.intrinsics(module)) {
    const name = ir.nameOf(intrinsic);
    if (!/^llvm\.l(round|rint)\./.test(name)) continue;
    ir.replaceAllUses(intrinsic, ir.declareFunction(module, name.replace('.l', '.ll'), ir.valueType(intrinsic)));
  }
}
