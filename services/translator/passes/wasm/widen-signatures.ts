// Gives functions the signatures that all of a program's Wasm objects agree on. A pointer is passed whole, and a vector
// lane by lane, whether or not the object has SIMD.
//
//   define ptr @f(ptr %p, <2 x double> %v)       =>    define i64 @f(i64 %p, [2 x double] %v)
//   call void @g(ptr byval([24 x i8]) %s)        =>    copy %s to %copy;  call void @g(i64 (ptrtoint %copy))
import * as ir from '../../llvm/ir.ts';
import { typeMapper } from './wide-types.ts';

/** They speak of pointer parameters. */
const POINTER_PROMISES = ['memory', 'allocsize', 'allockind'];

function convert(builder: ir.Builder, value: ir.Value, to: ir.Type): ir.Value {
  const from = ir.typeOf(value);
  if (from === to) return value;
  if (ir.isPointer(from)) return builder.cast(ir.Opcode.ptrtoint, value, to);
  if (ir.isPointer(to)) return builder.cast(ir.Opcode.inttoptr, value, to);
  const count = ir.isStruct(to) ? ir.fieldTypes(to).length : ir.isArray(to) ? ir.arrayLength(to) : ir.vectorLength(to);
  let whole = ir.poison(to);
  for (let index = 0; index < count; index++) {
    const old = ir.isVector(from) ? builder.extractLane(value, index) : builder.extract(value, index);
    const member = convert(builder, old, ir.isStruct(to) ? ir.fieldType(to, index) : ir.elementType(to));
    whole = ir.isVector(to) ? builder.insertLane(whole, member, index) : builder.insert(whole, member, index);
  }
  return whole;
}

const slotsOf = (type: ir.Type): ir.Type[] => [ir.returnType(type), ...ir.parameterTypes(type)];

function keepAttributes(from: ir.Value, to: ir.Value, oldType: ir.Type, type: ir.Type): void {
  ir.addAttributes(to, ir.ON_FUNCTION, ir.attributes(from, ir.ON_FUNCTION));
  ir.removeAttributes(to, ir.ON_FUNCTION, POINTER_PROMISES);
  const old = slotsOf(oldType);
  for (const [place, slot] of slotsOf(type).entries()) {
    if (slot === old[place]) ir.addAttributes(to, place, ir.attributes(from, place));
  }
}

/** The back end would make this copy, but then pass its address in 32 bits. */
function copyIfByValue(builder: ir.Builder, call: ir.Value, value: ir.Value, index: number): ir.Value {
  if (!ir.isPointer(ir.typeOf(value))) return value;
  const holders = [call, ir.callee(call)].filter((holder) => holder === call || ir.isFunction(holder));
  const find = (name: string): ir.Attribute | undefined =>
    holders.map((holder) => ir.findAttribute(holder, ir.onParameter(index), name)).find(Boolean);
  const byValue = find('byval');
  if (!byValue) return value;
  const [fn, type, stated] = [ir.functionOf(call), ir.attributeType(byValue), find('align')];
  const layout = ir.layoutOf(ir.moduleOf(fn));
  const size = ir.sizeOf(layout, type);
  const alignment = Math.max(ir.alignmentOf(layout, type), stated ? ir.attributeNumber(stated) : 1);
  const copy = ir.atEntry(fn, (entry) => entry.alloca(ir.bytesType(size), alignment));
  builder.copy(copy, value, size);
  ir.setTailCallKind(call, ir.TailCall.none);
  return copy;
}

function widenCall(call: ir.Value, type: ir.Type): void {
  ir.before(call, (builder) => {
    const parameters = ir.parameterTypes(type);
    const passed = ir
      .callArguments(call)
      .map((value, index) =>
        convert(builder, copyIfByValue(builder, call, value, index), parameters[index] as ir.Type),
      );
    const made = builder.call(type, ir.callee(call), passed);
    keepAttributes(call, made, ir.callType(call), type);
    ir.setCallConvention(made, ir.callConvention(call));
    ir.setTailCallKind(made, ir.tailCallKind(call));
    // Nothing may come between such a call and its return.
    if (ir.tailCallKind(call) === ir.TailCall.must) for (const exit of ir.users(call)) ir.setOperand(exit, 0, made);
    ir.replaceInstruction(call, ir.isUsed(call) ? convert(builder, made, ir.typeOf(call)) : undefined);
  });
}

function takeOver(old: ir.Value, made: ir.Value): void {
  ir.setVisibility(made, ir.visibility(old));
  ir.setLinkage(made, ir.linkage(old));
  ir.replaceGlobal(old, made);
}

function widenFunction(module: ir.Module, old: ir.Value, type: ir.Type): void {
  const fn = ir.addFunction(module, '', type);
  keepAttributes(old, fn, ir.valueType(old), type);
  ir.setCallingConvention(fn, ir.callingConvention(old));
  ir.setSubprogram(fn, ir.subprogram(old));
  ir.moveBody(old, fn);
  const [parameters, result] = [ir.parameters(fn), ir.returnType(type)];
  for (const [index, parameter] of ir.parameters(old).entries()) {
    if (ir.isDeclaration(fn)) break;
    const received = ir.atEntry(fn, (builder) => convert(builder, parameters[index] as ir.Value, ir.typeOf(parameter)));
    ir.replaceAllUses(parameter, received);
  }
  const exits = result === ir.returnType(ir.valueType(old)) ? [] : ir.blocks(fn).map(ir.terminator);
  for (const exit of exits.filter((last) => ir.opcode(last) === ir.Opcode.ret)) {
    ir.before(exit, (builder) => ir.setOperand(exit, 0, convert(builder, ir.operand(exit, 0), result)));
  }
  takeOver(old, fn);
}

/** The back end itself takes these calls apart, and wants addresses. */
function isBuiltIn(callee: ir.Value, setjmp: ir.Value | undefined): boolean {
  return callee === setjmp || (ir.isFunction(callee) ? ir.intrinsicId(callee) !== 0 : ir.isInlineAssembly(callee));
}

export function widenSignatures(module: ir.Module): void {
  const widen = typeMapper((type) => {
    if (ir.isPointer(type)) return ir.integerType(64);
    if (ir.isVector(type)) return ir.arrayType(widen(ir.elementType(type)), ir.vectorLength(type));
    if (ir.typeKind(type) !== ir.TypeKind.function) return undefined;
    return ir.functionType(widen(ir.returnType(type)), ir.parameterTypes(type).map(widen), ir.isVariadic(type));
  });
  const setjmp = ir.findGlobal(module, 'setjmp');
  // Calls first, while each callee still says what it takes by value.
  for (const call of ir.allCalls(module)) {
    const type = widen(ir.callType(call));
    if (type !== ir.callType(call) && !isBuiltIn(ir.callee(call), setjmp)) widenCall(call, type);
  }
  for (const fn of ir.functions(module)) {
    const type = widen(ir.valueType(fn));
    if (type !== ir.valueType(fn) && !isBuiltIn(fn, setjmp)) widenFunction(module, fn, type);
  }
  for (const alias of ir.aliases(module)) {
    const target = ir.throughAliases(alias);
    if (ir.isFunction(target)) takeOver(alias, ir.addWeakAlias(module, '', target));
  }
}
