// The means to give another module of the same context some of this one's globals.
import { context } from './context.ts';
import { ValueKind } from './enums.ts';
import { bind, type Module, type Value } from './ffi.ts';
import * as globals from './globals.ts';
import { moveBody } from './instructions.ts';
import { layoutText, setLayoutText } from './module.ts';
import { elementType } from './types.ts';
import { constantArray, constantStruct, constantVector, isFunction, typeOf, valueKind, zero } from './values.ts';

const create = bind('LLVMModuleCreateWithNameInContext', 'Module', 'string', 'Context');
const copyToFunction = bind('_ZN4llvm8Function18copyAttributesFromEPKS0_', 'void', 'Value', 'Value');
const copyToVariable = bind('_ZN4llvm14GlobalVariable18copyAttributesFromEPKS0_', 'void', 'Value', 'Value');
const takeParameters = bind('_ZN4llvm8Function21stealArgumentListFromERS0_', 'void', 'Value', 'Value');
const expressionWith = bind(
  '_ZNK4llvm12ConstantExpr15getWithOperandsENS_8ArrayRefIPNS_8ConstantEEEPNS_4TypeEbS6_',
  'Value',
  'Value',
  'Value[]',
  'size',
  'Type',
  'bool',
  'Opaque?',
);
const structuralHash = bind('_ZN4llvm14StructuralHashERKNS_8FunctionEb', 'int', 'Value', 'bool');

export const setAliasee = bind('LLVMAliasSetAliasee', 'void', 'Value', 'Value');

/** A number from 0 to 1 that depends on the function's code alone. */
export const fingerprint = (fn: Value): number => (structuralHash(fn, true) >>> 0) / 2 ** 32;

export function emptyModuleLike(module: Module): Module {
  const empty = create('', context());
  setLayoutText(empty, layoutText(module));
  return empty;
}

/** A global of the same kind, type and attributes, with no body, value or target, and with external linkage. */
export function addLike(module: Module, global: Value, name: string): Value {
  const type = globals.valueType(global);
  if (isFunction(global)) {
    const fn = globals.addFunction(module, name, type);
    copyToFunction(fn, global);
    return fn;
  }
  if (globals.isAlias(global)) {
    const alias = globals.addWeakAlias(module, name, zero(typeOf(global)), type);
    globals.copySymbolAttributes(alias, global);
    return alias;
  }
  const variable = globals.addVariable(module, type, name);
  copyToVariable(variable, global);
  globals.setConstantVariable(variable, globals.isConstantVariable(global));
  return variable;
}

export function moveFunction(from: Value, to: Value): void {
  takeParameters(to, from);
  moveBody(from, to);
}

/** The same compound constant, made of other operands. */
export function withOperands(constant: Value, operands: Value[]): Value {
  const [kind, type] = [valueKind(constant), typeOf(constant)];
  if (kind === ValueKind.constantStruct) return constantStruct(type, operands);
  if (kind === ValueKind.constantArray) return constantArray(elementType(type), operands);
  if (kind === ValueKind.constantVector) return constantVector(operands);
  return expressionWith(constant, operands, operands.length, type, false, 0);
}
