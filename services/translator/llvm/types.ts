import { context } from './context.ts';
import { TypeKind } from './enums.ts';
import { bind, collect, type Layout, type Type, takeMessage } from './ffi.ts';

export const typeKind = bind('LLVMGetTypeKind', 'int', 'Type');
export const isSized = bind('LLVMTypeIsSized', 'bool', 'Type');
export const integerWidth = bind('LLVMGetIntTypeWidth', 'int', 'Type');
export const addressSpace = bind('LLVMGetPointerAddressSpace', 'int', 'Type');
export const elementType = bind('LLVMGetElementType', 'Type', 'Type');
export const arrayLength = bind('LLVMGetArrayLength2', 'size', 'Type');
export const vectorLength = bind('LLVMGetVectorSize', 'int', 'Type');
export const isPacked = bind('LLVMIsPackedStruct', 'bool', 'Type');
export const fieldType = bind('LLVMStructGetTypeAtIndex', 'Type', 'Type', 'int');
export const returnType = bind('LLVMGetReturnType', 'Type', 'Type');
export const isVariadic = bind('LLVMIsFunctionVarArg', 'bool', 'Type');
export const parameterCount = bind('LLVMCountParamTypes', 'int', 'Type');
export const arrayType = bind('LLVMArrayType2', 'Type', 'Type', 'size');
export const vectorType = bind('LLVMVectorType', 'Type', 'Type', 'int');

export const sizeOf = bind('LLVMABISizeOfType', 'size', 'Layout', 'Type');
export const alignmentOf = bind('LLVMABIAlignmentOfType', 'int', 'Layout', 'Type');
export const offsetOf = bind('LLVMOffsetOfElement', 'size', 'Layout', 'Type', 'int');
export const pointerSize = bind('LLVMPointerSize', 'int', 'Layout');

const byteOrder = bind('LLVMByteOrder', 'int', 'Layout');
const makeInteger = bind('LLVMIntTypeInContext', 'Type', 'Context', 'int');
const makePointer = bind('LLVMPointerTypeInContext', 'Type', 'Context', 'int');
const makeStruct = bind('LLVMStructTypeInContext', 'Type', 'Context', 'Type[]', 'int', 'bool');
const makeFunction = bind('LLVMFunctionType', 'Type', 'Type', 'Type[]', 'int', 'bool');
const fieldCount = bind('LLVMCountStructElementTypes', 'int', 'Type');
const getFields = bind('LLVMGetStructElementTypes', 'void', 'Type', 'memory');
const getParameters = bind('LLVMGetParamTypes', 'void', 'Type', 'memory');
const print = bind('LLVMPrintTypeToString', 'Opaque', 'Type');

const PLAIN_TYPES = {
  void: bind('LLVMVoidTypeInContext', 'Type', 'Context'),
  half: bind('LLVMHalfTypeInContext', 'Type', 'Context'),
  float: bind('LLVMFloatTypeInContext', 'Type', 'Context'),
  double: bind('LLVMDoubleTypeInContext', 'Type', 'Context'),
  fp128: bind('LLVMFP128TypeInContext', 'Type', 'Context'),
};
export type PlainTypeName = keyof typeof PLAIN_TYPES;

export const plainType = (name: PlainTypeName): Type => PLAIN_TYPES[name](context());
export const integerType = (bits: number): Type => makeInteger(context(), bits);
export const pointerType = (): Type => makePointer(context(), 0);
export const bytesType = (count: number): Type => arrayType(integerType(8), count);
export const structType = (fields: Type[], packed = false): Type =>
  makeStruct(context(), fields, fields.length, packed);
export const functionType = (result: Type, parameters: Type[], variadic = false): Type =>
  makeFunction(result, parameters, parameters.length, variadic);

export const fieldTypes = (type: Type): Type[] => collect(fieldCount(type), (into) => getFields(type, into));
export const parameterTypes = (type: Type): Type[] =>
  collect(parameterCount(type), (into) => getParameters(type, into));
export const printType = (type: Type): string => takeMessage(print(type));
export const isLittleEndian = (layout: Layout): boolean => byteOrder(layout) === 1;

export const isVoid = (type: Type): boolean => typeKind(type) === TypeKind.void;
export const isPointer = (type: Type): boolean => typeKind(type) === TypeKind.pointer;
export const isInteger = (type: Type): boolean => typeKind(type) === TypeKind.integer;
export const isStruct = (type: Type): boolean => typeKind(type) === TypeKind.struct;
export const isArray = (type: Type): boolean => typeKind(type) === TypeKind.array;
export const isVector = (type: Type): boolean => typeKind(type) === TypeKind.vector;

export const scalarType = (type: Type): Type => (isVector(type) ? elementType(type) : type);

/** The types directly inside a struct, an array or a vector. */
export function containedTypes(type: Type): Type[] {
  if (isStruct(type)) return fieldTypes(type);
  return isArray(type) || isVector(type) ? [elementType(type)] : [];
}
