// An ifunc is how `target_clones` and some libraries pick code for the CPU. No target has a loader to call its resolver,
// so the first call does.
//
//   @f = ifunc i32 (i32), ptr @pick    =>    define i32 @f(i32 %x) { chosen ||= pick(); return chosen(%x) }
import * as ir from '../../llvm/ir.ts';

/** One of the functions that it chooses among. Only they say how a struct is passed. */
function candidateOf(ifunc: ir.Value, resolver: ir.Value): ir.Value | undefined {
  return ir
    .instructions(resolver)
    .flatMap((instruction) => (ir.isCall(instruction) ? [] : ir.operands(instruction)))
    .find((value) => ir.isFunction(value) && ir.valueType(value) === ir.valueType(ifunc));
}

function resolve(module: ir.Module, ifunc: ir.Value, resolver: ir.Value, candidate: ir.Value): void {
  const [type, pointer] = [ir.valueType(ifunc), ir.pointerType()];
  const chosen = ir.defineVariable(module, '', ir.zero(pointer), ir.Linkage.private);
  const fn = ir.addFunction(module, '', type);
  ir.setLinkage(fn, ir.linkage(ifunc));
  const [entry, choose, forward] = [ir.addBlock(fn), ir.addBlock(fn), ir.addBlock(fn)];
  ir.atEnd(entry, (builder) => {
    const isFirst = builder.compare('eq', builder.load(pointer, chosen, 8), ir.zero(pointer));
    builder.branch(isFirst, choose, forward);
  });
  ir.atEnd(choose, (builder) => {
    builder.store(builder.call(ir.functionType(pointer, []), resolver, []), chosen, 8);
    builder.jump(forward);
  });
  ir.atEnd(forward, (builder) => {
    const call = builder.call(type, builder.load(pointer, chosen, 8), ir.parameters(fn));
    for (let place = ir.ON_RESULT; place <= ir.parameterCount(type); place++) {
      const passing = ['byval', 'sret', 'align', 'signext', 'zeroext'].flatMap(
        (name) => ir.findAttribute(candidate, place, name) ?? [],
      );
      for (const holder of [fn, call]) ir.addAttributes(holder, place, passing);
    }
    builder.return(ir.isVoid(ir.returnType(type)) ? undefined : call);
  });
  ir.replaceGlobal(ifunc, fn);
}

/** The verifier refuses any that is left. */
export function resolveIfuncs(module: ir.Module): void {
  for (const ifunc of ir.ifuncs(module)) {
    const resolver = ir.throughAliases(ir.operand(ifunc, 0));
    const candidate = ir.isFunction(resolver) && candidateOf(ifunc, resolver);
    if (candidate && !ir.isVariadic(ir.valueType(ifunc))) resolve(module, ifunc, resolver, candidate);
  }
}
