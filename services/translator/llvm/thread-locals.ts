// What it takes to make thread-local variables, and to rewrite their uses.
import { context } from './context.ts';
import { bind, type Module, type Type, type Value } from './ffi.ts';
import { addVariable, findGlobal } from './globals.ts';
import { pointerType } from './types.ts';
import { setThreadLocal } from './unwinding.ts';

const makePointerType = bind('LLVMPointerTypeInContext', 'Type', 'Context', 'int');
const expand = bind(
  '_ZN4llvm37convertUsersOfConstantsToInstructionsENS_8ArrayRefIPNS_8ConstantEEEPNS_8FunctionEbb',
  'bool',
  'Value[]',
  'size',
  'Value?',
  'bool',
  'bool',
);

export const pointerTypeIn = (addressSpace: number): Type => makePointerType(context(), addressSpace);

/** Where code uses a constant that is made from this one, it computes that with instructions instead. */
export const expandConstantUsers = (constant: Value): void => void expand([constant], 1, 0, true, false);

/** One that holds a pointer. */
export function declareThreadLocal(module: Module, name: string): Value {
  const variable = findGlobal(module, name) ?? addVariable(module, pointerType(), name);
  setThreadLocal(variable, true);
  return variable;
}
