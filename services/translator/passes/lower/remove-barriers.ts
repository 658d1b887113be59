// Empty assembly only holds the optimiser back, and the optimiser has finished. Its constraints name one CPU's registers.
//
//   %y = call i32 asm sideeffect "", "=r,0,~{memory}"(i32 %x)    =>    %y is %x
import * as ir from '../../llvm/ir.ts';

interface Output {
  type: ir.Type;
  /** Where it is stored; an output without a place is part of the call's result. */
  place?: ir.Value;
  /** The input that is tied to it. */
  source?: ir.Value;
}

const isScalar = (type: ir.Type): boolean => ir.isInteger(type) || ir.isPointer(type);
const layoutAt = (call: ir.Value): ir.Layout => ir.layoutOf(ir.moduleOf(ir.functionOf(call)));

function convert(builder: ir.Builder, value: ir.Value, to: ir.Type): ir.Value {
  const from = ir.typeOf(value);
  if (from === to) return value;
  if (ir.isPointer(from)) return builder.cast(ir.Opcode.ptrtoint, value, to);
  return ir.isPointer(to) ? builder.cast(ir.Opcode.inttoptr, value, to) : builder.resize(value, to, false);
}

/** LLVM's verifier has seen to it that an operand in memory states its type. */
const pointeeOf = (call: ir.Value, index: number): ir.Type =>
  ir.attributeType(ir.findAttribute(call, ir.onParameter(index), 'elementtype') as ir.Attribute);

/** Memory with no input tied to it keeps what it held. A register holds who knows what. */
function isKnown({ type, place, source }: Output, call: ir.Value): boolean {
  if (!source) return !!place;
  const from = ir.typeOf(source);
  if (from === type || (isScalar(from) && isScalar(type))) return true;
  const layout = layoutAt(call);
  return !!place && (ir.isInteger(from) || ir.sizeOf(layout, from) === ir.sizeOf(layout, type));
}

/** An input may be wider than its output, and must not reach what lies beside that. */
function storeOutput(builder: ir.Builder, layout: ir.Layout, type: ir.Type, place: ir.Value, source: ir.Value): void {
  const bits = ir.integerType(8 * ir.sizeOf(layout, type));
  builder.store(isScalar(ir.typeOf(source)) ? convert(builder, source, isScalar(type) ? type : bits) : source, place);
}

/** What each output of a barrier holds afterwards. Undefined if it is real assembly, or reads a register. */
export function barrierSources(call: ir.Value): Output[] | undefined {
  const { text, constraints } = ir.inlineAssembly(ir.callee(call));
  if (text.trim() !== '') return undefined;
  const values = [...ir.callArguments(call).entries()];
  const resultTypes = ir.isStruct(ir.typeOf(call)) ? ir.fieldTypes(ir.typeOf(call)) : [ir.typeOf(call)];
  const outputs: Output[] = [];
  for (const constraint of constraints) {
    if (constraint.startsWith('~')) continue;
    if (constraint.startsWith('=') && !constraint.includes('*')) {
      outputs.push({ type: resultTypes.shift() as ir.Type });
      continue;
    }
    const [index, value] = values.shift() as [number, ir.Value];
    if (constraint.startsWith('=')) outputs.push({ type: pointeeOf(call, index), place: value });
    const tied = outputs[Number(constraint.match(/^%?(\d+)/)?.[1])];
    if (tied) tied.source = value;
  }
  return outputs.every((output) => isKnown(output, call)) ? outputs : undefined;
}

function removeBarrier(call: ir.Value): void {
  const type = ir.typeOf(call);
  const result = ir.before(call, (builder) => {
    // A loop may wait behind it for another thread, and a back end would take the load out of the loop.
    const { constraints } = ir.inlineAssembly(ir.callee(call));
    if (constraints.includes('~{memory}') || constraints.every((each) => /^(~|$)/.test(each))) builder.fence(true);
    const results: ir.Value[] = [];
    for (const { type, place, source } of barrierSources(call) ?? []) {
      if (place && source) storeOutput(builder, layoutAt(call), type, place, source);
      else if (source) results.push(source);
    }
    if (!ir.isStruct(type)) return results[0] && convert(builder, results[0], type);
    return results.reduce(
      (whole, value, index) => builder.insert(whole, convert(builder, value, ir.fieldType(type, index)), index),
      ir.zero(type),
    );
  });
  ir.replaceInstruction(call, result);
}

export function removeBarriers(calls: ir.Value[]): void {
  for (const call of calls) {
    if (ir.isInlineAssembly(ir.callee(call))) removeBarrier(call);
  }
}
