// The only address that every target's linker can write into data is a variable's plus a number, or a function's as it is.
// Wasm's drops what is added to a function's without a word. Any other is computed as the program starts.
//
//   @tagged = constant ptr (@f + 1)    =>    @tagged = global ptr null    and, before main: store ptr (@f + 1), ptr @tagged
import * as ir from '../../llvm/ir.ts';

/** A label counts as a number, since the back end settles it. */
type Meaning = 'number' | 'data' | 'function' | 'computed';

interface Patch {
  offset: number;
  value: ir.Value;
}

const OFFSETTING: number[] = [ir.Opcode.getelementptr, ir.Opcode.add, ir.Opcode.sub];
const RETYPING: number[] = [ir.Opcode.ptrtoint, ir.Opcode.inttoptr];

function meaningOf(constant: ir.Value): Meaning {
  const kind = ir.valueKind(constant);
  if (kind === ir.ValueKind.alias) return ir.isFunction(ir.throughAliases(constant)) ? 'function' : 'data';
  if (kind === ir.ValueKind.function) return 'function';
  if (kind === ir.ValueKind.variable) return 'data';
  if (kind !== ir.ValueKind.constantExpression) return 'number';
  const [first = 'number', ...others] = ir.operands(constant).map(meaningOf);
  if (others.some((other) => other !== 'number')) return 'computed';
  if (first === 'number') return 'number';
  const [opcode, type] = [ir.constantOpcode(constant), ir.typeOf(constant)];
  if (!ir.isPointer(type) && type !== ir.integerType(64)) return 'computed';
  return RETYPING.includes(opcode) || (first === 'data' && OFFSETTING.includes(opcode)) ? first : 'computed';
}

function needsComputing(constant: ir.Value): boolean {
  if (!ir.isCompoundConstant(constant)) return false;
  if (ir.valueKind(constant) === ir.ValueKind.constantExpression) return meaningOf(constant) === 'computed';
  return ir.operands(constant).some(needsComputing);
}

/** The constant with zeros for what must be computed, which goes into `patches`. */
function blank(layout: ir.Layout, constant: ir.Value, offset: number, patches: Patch[]): ir.Value {
  if (!needsComputing(constant)) return constant;
  const type = ir.typeOf(constant);
  if (!ir.isStruct(type) && !ir.isArray(type)) {
    patches.push({ offset, value: constant });
    return ir.zero(type);
  }
  const offsetOf = (index: number): number =>
    ir.isStruct(type) ? ir.offsetOf(layout, type, index) : index * ir.sizeOf(layout, ir.elementType(type));
  const members = ir
    .operands(constant)
    .map((member, index) => blank(layout, member, offset + offsetOf(index), patches));
  return ir.isStruct(type) ? ir.constantStruct(type, members) : ir.constantArray(ir.elementType(type), members);
}

/** A relative table that has been replaced is still used by its own entries. */
function isUsedOutside(variable: ir.Value, value: ir.Value = variable): boolean {
  return ir
    .users(value)
    .some((user) => (ir.isCompoundConstant(user) ? isUsedOutside(variable, user) : user !== variable));
}

function isEmitted(variable: ir.Value): boolean {
  if (ir.isLocal(variable)) return ir.section(variable) !== '' || isUsedOutside(variable);
  return ir.linkage(variable) !== ir.Linkage.availableExternally && ir.linkage(variable) !== ir.Linkage.appending;
}

/** Another module's definition may win over a weak one, and must keep its own value. */
function ownCopy(module: ir.Module, variable: ir.Value): ir.Value {
  if (ir.isLocal(variable) || ir.linkage(variable) === ir.Linkage.external) return variable;
  const alias = ir.addWeakAlias(module, '__ne_own', variable);
  ir.setLinkage(alias, ir.Linkage.internal);
  return alias;
}

export function computeAddresses(module: ir.Module): void {
  const variables = ir.variables(module).filter((variable) => {
    const value = ir.initializer(variable);
    return value && needsComputing(value) && isEmitted(variable);
  });
  if (variables.length === 0) return;
  const compute = ir.addLocalFunction(module, ir.functionType(ir.plainType('void'), []));
  ir.defineBody(compute, (builder) => {
    for (const variable of variables) {
      const patches: Patch[] = [];
      ir.setInitializer(variable, blank(ir.layoutOf(module), ir.initializer(variable) as ir.Value, 0, patches));
      ir.setConstantVariable(variable, false);
      const start = ownCopy(module, variable);
      for (const { offset, value } of patches) builder.store(value, builder.offset(start, offset));
    }
    builder.return();
  });
  ir.setSection(ir.defineVariable(module, '', compute, ir.Linkage.internal), '.preinit_array');
}
