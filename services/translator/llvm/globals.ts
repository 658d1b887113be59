import { Linkage, ValueKind } from './enums.ts';
import { bind, chain, countedString, type Module, type Type, type Value } from './ffi.ts';
import { layoutOf } from './module.ts';
import { arrayLength, isSized, pointerType, sizeOf } from './types.ts';
import {
  aggregateElement,
  constantArray,
  isFunction,
  nameOf,
  operand,
  replaceAllUses,
  setName,
  typeOf,
  valueKind,
} from './values.ts';

/** A function's type, or the type of what a variable holds. */
export const valueType = bind('LLVMGlobalGetValueType', 'Type', 'Value');
export const moduleOf = bind('LLVMGetGlobalParent', 'Module', 'Value');
export const isDeclaration = bind('LLVMIsDeclaration', 'bool', 'Value');
export const linkage = bind('LLVMGetLinkage', 'int', 'Value');
export const setLinkage = bind('LLVMSetLinkage', 'void', 'Value', 'int');
export const visibility = bind('LLVMGetVisibility', 'int', 'Value');
export const setVisibility = bind('LLVMSetVisibility', 'void', 'Value', 'int');
export const setDllStorage = bind('LLVMSetDLLStorageClass', 'void', 'Value', 'int');
export const unnamedAddress = bind('LLVMGetUnnamedAddress', 'int', 'Value');
export const setSection = bind('LLVMSetSection', 'void', 'Value', 'string');
export const comdat = bind('LLVMGetComdat', 'Opaque?', 'Value');
export const setComdat = bind('LLVMSetComdat', 'void', 'Value', 'Opaque?');
export const comdatSelection = bind('LLVMGetComdatSelectionKind', 'int', 'Opaque');
export const clearMetadata = bind('LLVMGlobalClearMetadata', 'void', 'Value');
export const setPartition = bind(
  '_ZN4llvm11GlobalValue12setPartitionENS_9StringRefE',
  'void',
  'Value',
  'string',
  'size',
);

/** Gives the first the second's visibility, and whether it is thread-local and its address matters. */
export const copySymbolAttributes = bind('_ZN4llvm11GlobalValue18copyAttributesFromEPKS0_', 'void', 'Value', 'Value');

export const initializer = bind('LLVMGetInitializer', 'Value?', 'Value');
export const setInitializer = bind('LLVMSetInitializer', 'void', 'Value', 'Value?');
export const setConstantVariable = bind('LLVMSetGlobalConstant', 'void', 'Value', 'bool');
export const preferredAlignment = bind('LLVMPreferredAlignmentOfGlobal', 'int', 'Layout', 'Value');
export const addVariable = bind('LLVMAddGlobal', 'Value', 'Module', 'Type', 'string');

export const addFunction = bind('LLVMAddFunction', 'Value', 'Module', 'string', 'Type');
export const callingConvention = bind('LLVMGetFunctionCallConv', 'int', 'Value');
export const setCallingConvention = bind('LLVMSetFunctionCallConv', 'void', 'Value', 'int');
export const hasPersonality = bind('LLVMHasPersonalityFn', 'bool', 'Value');
export const setPersonality = bind('LLVMSetPersonalityFn', 'void', 'Value', 'Value?');
export const hasPrefixData = bind('LLVMHasPrefixData', 'bool', 'Value');
export const hasPrologueData = bind('LLVMHasPrologueData', 'bool', 'Value');
export const garbageCollector = bind('LLVMGetGC', 'Opaque?', 'Value');
/** A function's debug information. */
export const subprogram = bind('LLVMGetSubprogram', 'Opaque?', 'Value');
export const setSubprogram = bind('LLVMSetSubprogram', 'void', 'Value', 'Opaque?');
export const intrinsicId = bind('LLVMGetIntrinsicID', 'int', 'Value');

export const isThreadLocal = bind('LLVMIsThreadLocal', 'bool', 'Value');
const setThreadLocalMode = bind('LLVMSetThreadLocalMode', 'void', 'Value', 'int');
const addAlias = bind('LLVMAddAlias2', 'Value', 'Module', 'Type', 'int', 'Value', 'string');
const getSection = bind('LLVMGetSection', 'string', 'Value');
const dropBody = bind('_ZN4llvm8Function14deleteBodyImplEb', 'void', 'Value', 'bool');
const eraseFunction = bind('LLVMDeleteFunction', 'void', 'Value');
const eraseVariable = bind('LLVMDeleteGlobal', 'void', 'Value');
const eraseAlias = bind('_ZN4llvm11GlobalAlias15eraseFromParentEv', 'void', 'Value');
const eraseIfunc = bind('LLVMEraseGlobalIFunc', 'void', 'Value');
const lookUpIntrinsic = bind('LLVMLookupIntrinsicID', 'int', 'string', 'size');
const getIntrinsic = bind('LLVMGetIntrinsicDeclaration', 'Value', 'Module', 'int', 'Type[]', 'size');
const findFunction = bind('LLVMGetNamedFunction', 'Value?', 'Module', 'string');
const findVariable = bind('LLVMGetNamedGlobal', 'Value?', 'Module', 'string');
const findAlias = bind('LLVMGetNamedGlobalAlias', 'Value?', 'Module', 'string', 'size');

function list(kind: string): (module: Module) => Value[] {
  const first = bind(`LLVMGetFirst${kind}`, 'Value?', 'Module');
  const next = bind(`LLVMGetNext${kind}`, 'Value?', 'Value');
  return (module) => chain(first(module), next);
}

export const functions = list('Function');
export const variables = list('Global');
export const aliases = list('GlobalAlias');
export const ifuncs = list('GlobalIFunc');
export const globals = (module: Module): Value[] => [...functions(module), ...variables(module), ...aliases(module)];
export const definedFunctions = (module: Module): Value[] => functions(module).filter((fn) => !isDeclaration(fn));
export const intrinsics = (module: Module): Value[] => functions(module).filter((fn) => intrinsicId(fn) !== 0);

export const section = (global: Value): string => getSection(global) ?? '';
export const isLocal = (global: Value): boolean =>
  [Linkage.internal, Linkage.private].some((l) => l === linkage(global));
export const setNotThreadLocal = (global: Value): void => setThreadLocalMode(global, 0);
export const isAlias = (value: Value): boolean => valueKind(value) === ValueKind.alias;

/** The bytes that a variable takes, or zero if its type does not say. */
export function variableSize(variable: Value): number {
  const type = valueType(variable);
  // Past 2 ** 53 the size arrives as a bigint.
  return isSized(type) ? Number(sizeOf(layoutOf(moduleOf(variable)), type)) : 0;
}

export function findGlobal(module: Module, name: string): Value | undefined {
  const found = findFunction(module, name) || findVariable(module, name);
  return found || findAlias(module, name, Buffer.byteLength(name)) || undefined;
}

/** What a chain of aliases ends in; anything else is itself. */
export function throughAliases(value: Value): Value {
  return isAlias(value) ? throughAliases(operand(value, 0)) : value;
}

export function eraseGlobal(global: Value): void {
  if (isFunction(global)) eraseFunction(global);
  else if (isAlias(global)) eraseAlias(global);
  else if (valueKind(global) === ValueKind.ifunc) eraseIfunc(global);
  else eraseVariable(global);
}

/** Gives the replacement the uses and the name of the old global, and erases that. */
export function replaceGlobal(old: Value, replacement: Value): void {
  const name = nameOf(old);
  replaceAllUses(old, replacement);
  eraseGlobal(old);
  setName(replacement, name);
}

/** Turns a definition into a reference to one in another module, and returns that. */
export function makeDeclaration(module: Module, global: Value): Value {
  if (isAlias(global)) {
    const target = throughAliases(global);
    const declaration = isFunction(target)
      ? addFunction(module, '', valueType(target))
      : addVariable(module, valueType(global), '');
    copySymbolAttributes(declaration, global);
    replaceGlobal(global, declaration);
    return declaration;
  }
  if (isFunction(global)) dropBody(global, false);
  else setInitializer(global, 0);
  setLinkage(global, Linkage.external);
  return global;
}

export function defineVariable(module: Module, name: string, value: Value, linkedAs: number): Value {
  const variable = addVariable(module, typeOf(value), name);
  setInitializer(variable, value);
  setLinkage(variable, linkedAs);
  return variable;
}

/** Removes one of LLVM's own lists, such as `llvm.global_ctors`, and returns its items. */
export function takeList(module: Module, name: string): Value[] {
  const variable = findVariable(module, name);
  if (!variable) return [];
  const items = initializer(variable);
  const length = arrayLength(valueType(variable));
  eraseVariable(variable);
  return items ? Array.from({ length }, (_, index) => aggregateElement(items, index)) : [];
}

/** Makes the linker keep these globals though nothing refers to them. */
export function retain(module: Module, kept: Value[]): void {
  if (kept.length === 0) return;
  for (const global of kept) {
    if (nameOf(global) === '') setName(global, 'used');
  }
  const items = constantArray(pointerType(), kept);
  const used = defineVariable(module, 'llvm.used', items, Linkage.appending);
  setSection(used, 'llvm.metadata');
}

export function declareFunction(module: Module, name: string, type: Type): Value {
  return findGlobal(module, name) ?? addFunction(module, name, type);
}

export const intrinsicNamed = (name: string): number => lookUpIntrinsic(name, name.length);

/** `overloads` are the types that the intrinsic's name spells. */
export function declareIntrinsic(module: Module, id: number, overloads: Type[]): Value {
  return getIntrinsic(module, id, overloads, overloads.length);
}

export function addLocalFunction(module: Module, type: Type): Value {
  const fn = addFunction(module, '', type);
  setLinkage(fn, Linkage.internal);
  return fn;
}

/** Unlike `setInitializer`, it lets the variable's type change. */
export const replaceInitializer = bind(
  '_ZN4llvm14GlobalVariable18replaceInitializerEPNS_8ConstantE',
  'void',
  'Value',
  'Value',
);

export function addWeakAlias(module: Module, name: string, target: Value, type: Type = valueType(target)): Value {
  const alias = addAlias(module, type, 0, target, name);
  setLinkage(alias, Linkage.weak);
  return alias;
}

export const isConstantVariable = bind('LLVMIsGlobalConstant', 'bool', 'Value');
const asDataArray = bind('LLVMIsAConstantDataArray', 'Value?', 'Value');
const isCString = bind('_ZNK4llvm22ConstantDataSequential9isCStringEv', 'bool', 'Value');

/** Whether it is a constant that holds text, with one zero, at its end. */
export function holdsString(global: Value): boolean {
  const value = valueKind(global) === ValueKind.variable && isConstantVariable(global) && initializer(global);
  return !!value && !!asDataArray(value) && isCString(value);
}

const getString = bind('LLVMGetAsString', 'Opaque', 'Value', 'memory');

/** The text of a variable that `holdsString`, without its zero. */
export const heldString = (variable: Value): string =>
  countedString((length) => getString(initializer(variable) as Value, length)).replace(/\0$/, '');
