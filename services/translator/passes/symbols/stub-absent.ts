// Optional linkage: a call to an `ne_` symbol that nothing defines returns zero. Wasm checks signatures, so one empty
// function cannot serve every call. All absent symbols share one address, and a call that finds it takes its own stub.
//
//   %f = load ptr, ptr @ne_x          =>    %g = select (%f == @__ne_absent), @returns_zero, %f
//   call double %f(i32 1)                   call double %g(i32 1)

import * as ir from '../../llvm/ir.ts';
import { ABSENT } from '../../model/symbol-names.ts';
import { markSlots, signatureOf } from '../calls/signature-of.ts';

/** Enough for a variable whose size its declaration does not give. */
const UNKNOWN_SIZE = 256;

function absent(module: ir.Module): ir.Value {
  return ir.declareFunction(module, ABSENT, ir.functionType(ir.plainType('void'), []));
}

function stubFor(call: ir.Value): ir.Value {
  const type = ir.callType(call);
  const { parameters } = signatureOf(call);
  const stub = ir.addLocalFunction(ir.moduleOf(ir.functionOf(call)), type);
  markSlots(stub, parameters);
  ir.defineBody(stub, (builder) => {
    for (const [index, parameter] of ir.parameters(stub).entries()) {
      const memory = parameters[index]?.memory;
      if (memory?.role === 'sret') builder.clear(parameter, memory.size);
    }
    builder.return(ir.isVoid(ir.returnType(type)) ? undefined : ir.zero(ir.returnType(type)));
  });
  return stub;
}

export function guardCall(call: ir.Value): void {
  const target = ir.callee(call);
  const marker = absent(ir.moduleOf(ir.functionOf(call)));
  const stub = stubFor(call);
  ir.setCallee(
    call,
    ir.before(call, (builder) => builder.select(builder.compare('eq', target, marker), stub, target)),
  );
}

export function stubSymbol(module: ir.Module, global: ir.Value): void {
  if (ir.isFunction(global)) {
    for (const call of ir.callsTo(global)) ir.setCallee(call, stubFor(call));
    ir.replaceAllUses(global, absent(module));
    ir.eraseGlobal(global);
    return;
  }
  const type = ir.valueType(global);
  const size = ir.variableSize(global);
  // Weak, so that modules share it: a program may put a function of its own there.
  ir.replaceInitializer(global, ir.isPointer(type) ? absent(module) : ir.zero(ir.bytesType(size || UNKNOWN_SIZE)));
  ir.setLinkage(global, ir.Linkage.weak);
  for (const user of ir.users(global)) {
    if (ir.opcode(user) === ir.Opcode.load) ir.callsTo(user).forEach(guardCall);
  }
}
