import { context } from './context.ts';
import { ValueKind } from './enums.ts';
import { bind, chain, countedString, type Type, type Value } from './ffi.ts';
import { integerType } from './types.ts';

export const typeOf = bind('LLVMTypeOf', 'Type', 'Value');
export const valueKind = bind('LLVMGetValueKind', 'int', 'Value');
export const replaceAllUses = bind('LLVMReplaceAllUsesWith', 'void', 'Value', 'Value');
export const operand = bind('LLVMGetOperand', 'Value', 'Value', 'int');
export const operandCount = bind('LLVMGetNumOperands', 'int', 'Value');
export const setOperand = bind('LLVMSetOperand', 'void', 'Value', 'int', 'Value');
export const alignment = bind('LLVMGetAlignment', 'int', 'Value');
export const setAlignment = bind('LLVMSetAlignment', 'void', 'Value', 'int');

export const zero = bind('LLVMConstNull', 'Value', 'Type');
export const poison = bind('LLVMGetPoison', 'Value', 'Type');
export const floatOfText = bind('LLVMConstRealOfString', 'Value', 'Type', 'string');
export const float = bind('LLVMConstReal', 'Value', 'Type', 'double');
export const isZero = bind('LLVMIsNull', 'bool', 'Value');
export const integerValue = bind('LLVMConstIntGetSExtValue', 'size', 'Value');
export const constantPointer = bind('LLVMConstIntToPtr', 'Value', 'Value', 'Type');
export const constantOpcode = bind('LLVMGetConstOpcode', 'int', 'Value');
export const aggregateElement = bind('LLVMGetAggregateElement', 'Value', 'Value', 'int');
/** Constants that nothing uses stay in their context, and would count as uses of a global. */
export const removeDeadConstantUsers = bind('_ZNK4llvm8Constant23removeDeadConstantUsersEv', 'void', 'Value');

const getName = bind('LLVMGetValueName2', 'Opaque', 'Value', 'memory');
const putName = bind('LLVMSetValueName2', 'void', 'Value', 'string', 'size');
const firstUse = bind('LLVMGetFirstUse', 'Opaque?', 'Value');
const nextUse = bind('LLVMGetNextUse', 'Opaque?', 'Opaque');
const userOf = bind('LLVMGetUser', 'Value', 'Opaque');
const makeInteger = bind('LLVMConstInt', 'Value', 'Type', 'size', 'bool');
const makeStruct = bind('LLVMConstNamedStruct', 'Value', 'Type', 'Value[]', 'int');
const makeArray = bind('LLVMConstArray2', 'Value', 'Type', 'Value[]', 'size');
const makeGep = bind('LLVMConstGEP2', 'Value', 'Type', 'Value', 'Value[]', 'int');
const makeText = bind('LLVMConstStringInContext2', 'Value', 'Context', 'string', 'size', 'bool');
const asFloatConstant = bind('LLVMIsAConstantFP', 'Value?', 'Value');
const doubleValue = bind('LLVMConstRealGetDouble', 'double', 'Value', 'memory');
const makeVector = bind('LLVMConstVector', 'Value', 'Value[]', 'int');
const assemblyText = bind('LLVMGetInlineAsmAsmString', 'Opaque', 'Value', 'memory');
const assemblyConstraints = bind('LLVMGetInlineAsmConstraintString', 'Opaque', 'Value', 'memory');
const assemblyDialect = bind('LLVMGetInlineAsmDialect', 'int', 'Value');
const hasSideEffects = bind('LLVMGetInlineAsmHasSideEffects', 'bool', 'Value');
const makeAssembly = bind(
  'LLVMGetInlineAsm',
  'Value',
  'Type',
  'string',
  'size',
  'string',
  'size',
  'int',
  'int',
  'int',
  'int',
);

export const nameOf = (value: Value): string => countedString((length) => getName(value, length));
export const setName = (value: Value, name: string): void => putName(value, name, Buffer.byteLength(name));
export const isUsed = (value: Value): boolean => firstUse(value) !== 0;
export const users = (value: Value): Value[] => [...new Set(chain(firstUse(value), nextUse).map(userOf))];

export function operands(value: Value, count: number = operandCount(value)): Value[] {
  const all: Value[] = [];
  for (let index = 0; index < count; index++) all.push(operand(value, index));
  return all;
}

export const integer = (bits: number, value: number): Value => makeInteger(integerType(bits), value, value < 0);
export const constantStruct = (type: Type, fields: Value[]): Value => makeStruct(type, fields, fields.length);
export const constantArray = (element: Type, items: Value[]): Value => makeArray(element, items, items.length);
export const constantText = (text: string): Value => makeText(context(), text, Buffer.byteLength(text), false);
export const constantVector = (items: Value[]): Value => makeVector(items, items.length);
export const constantGep = (type: Type, base: Value, indices: Value[]): Value =>
  makeGep(type, base, indices, indices.length);

/** The value of a floating-point constant, if a double can hold it. */
export function exactDouble(value: Value): number | undefined {
  if (!asFloatConstant(value)) return undefined;
  const isRounded = new Int32Array(1);
  const result = doubleValue(value, isRounded);
  return isRounded[0] ? undefined : result;
}

const asData = bind('LLVMIsAConstantDataSequential', 'Value?', 'Value');
const splatValue = bind('_ZNK4llvm8Constant13getSplatValueEb', 'Value?', 'Value', 'bool');

/** Whether it is zero, or a vector or an array of numbers and nothing else. */
export const isPlainConstant = (value: Value): boolean => !!asData(value) || isZero(value);

/** The integer that a vector has in every lane, if it is such a constant. */
export function constantSplat(vector: Value): number | undefined {
  const lane = isPlainConstant(vector) && splatValue(vector, false);
  return lane ? Number(integerValue(lane)) : undefined;
}

export const isFunction = (value: Value): boolean => valueKind(value) === ValueKind.function;
export const isInstruction = (value: Value): boolean => valueKind(value) === ValueKind.instruction;
export const isInlineAssembly = (value: Value): boolean => valueKind(value) === ValueKind.inlineAssembly;

/** Whether it is a constant made of other constants, which are its operands. */
export function isCompoundConstant(value: Value): boolean {
  const kind = valueKind(value);
  return kind >= ValueKind.constantExpression && kind <= ValueKind.constantVector;
}

export function inlineAssembly(value: Value): { text: string; constraints: string[]; intel: boolean } {
  const constraints = countedString((length) => assemblyConstraints(value, length));
  return {
    text: countedString((length) => assemblyText(value, length)),
    constraints: constraints === '' ? [] : constraints.split(','),
    intel: assemblyDialect(value) === 1,
  };
}

/** With the same operands as `assembly`, and no text. */
export function emptyAssembly(type: Type, assembly: Value): Value {
  const constraints = inlineAssembly(assembly).constraints.join();
  return makeAssembly(type, '', 0, constraints, constraints.length, Number(hasSideEffects(assembly)), 0, 0, 0);
}
