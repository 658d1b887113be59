// As much of a module's debug information as it takes to say where something is in the source.
import { context } from './context.ts';
import { ValueKind } from './enums.ts';
import { bind, countedString, type Module, type Opaque, type Value } from './ffi.ts';
import { eraseNamedMetadata } from './module.ts';
import { integer, isFunction, isInstruction, operand, valueKind } from './values.ts';

/** A line of a function. If that was inlined, `caller` is where. */
export interface SourcePlace {
  /** Its symbol's name, where that says more. */
  function: string;
  file: string;
  line: number;
  column: number;
  caller?: SourcePlace;
}

const locationOf = bind('LLVMInstructionGetDebugLoc', 'Opaque?', 'Value');
const setLocation = bind('LLVMInstructionSetDebugLoc', 'void', 'Value', 'Opaque?');
const subprogramOf = bind('LLVMGetSubprogram', 'Opaque?', 'Value');
const setSubprogram = bind('LLVMSetSubprogram', 'void', 'Value', 'Opaque?');
const enclosingSubprogram = bind('_ZNK4llvm12DILocalScope13getSubprogramEv', 'Opaque', 'Opaque');
const lineOf = bind('LLVMDILocationGetLine', 'int', 'Opaque');
const columnOf = bind('LLVMDILocationGetColumn', 'int', 'Opaque');
const scopeOf = bind('LLVMDILocationGetScope', 'Opaque', 'Opaque');
const inlinedAt = bind('LLVMDILocationGetInlinedAt', 'Opaque?', 'Opaque');
const fileOf = bind('LLVMDIScopeGetFile', 'Opaque?', 'Opaque');
const fileName = bind('LLVMDIFileGetFilename', 'Opaque', 'Opaque', 'memory');
const asValue = bind('LLVMMetadataAsValue', 'Value', 'Context', 'Opaque');
const asMetadata = bind('LLVMValueAsMetadata', 'Opaque', 'Value');
const textOf = bind('LLVMGetMDString', 'Opaque', 'Value', 'memory');
const globalFile = bind('LLVMGetDebugLocFilename', 'Opaque', 'Value', 'memory');
const globalLine = bind('LLVMGetDebugLocLine', 'int', 'Value');
const addFlag = bind('LLVMAddModuleFlag', 'void', 'Module', 'int', 'string', 'size', 'Opaque');
const makeLocation = bind(
  'LLVMDIBuilderCreateDebugLocation',
  'Opaque',
  ...(['Context', 'int', 'int', 'Opaque', 'Opaque?'] as const),
);

const SUBPROGRAM_OPERANDS = { name: 2, symbol: 3 };
const FLAGS = { 'Debug Info Version': 3, 'Dwarf Version': 5 };
const WARN_ON_CONFLICT = 1;

function functionName(scope: Opaque): string {
  const node = asValue(context(), enclosingSubprogram(scope));
  const name = operand(node, SUBPROGRAM_OPERANDS.symbol) || operand(node, SUBPROGRAM_OPERANDS.name);
  return name ? countedString((length) => textOf(name, length)) : '';
}

function describe(location: Opaque): SourcePlace {
  const [scope, caller] = [scopeOf(location), inlinedAt(location)];
  const file = fileOf(scope);
  return {
    function: functionName(scope),
    file: file ? countedString((length) => fileName(file, length)) : '',
    line: lineOf(location),
    column: columnOf(location),
    caller: caller ? describe(caller) : undefined,
  };
}

/** Of an instruction, or of the definition of a function or a variable. */
export function sourcePlace(value: Value): SourcePlace | undefined {
  if (isInstruction(value)) {
    const location = locationOf(value);
    return location ? describe(location) : undefined;
  }
  const line = isFunction(value) || valueKind(value) === ValueKind.variable ? globalLine(value) : 0;
  if (line <= 0) return undefined;
  const name = isFunction(value) ? functionName(subprogramOf(value) as Opaque) : '';
  return { function: name, file: countedString((length) => globalFile(value, length)), line, column: 0 };
}

/** For a body that moves to another function. */
export function moveSubprogram(from: Value, to: Value): void {
  setSubprogram(to, subprogramOf(from));
  setSubprogram(from, 0);
}

/** LLVM wants a location on each call in a function that has debug information, and none in one that has not. */
export function settleLocation(instruction: Value, fn: Value): void {
  const subprogram = subprogramOf(fn);
  if (!subprogram) setLocation(instruction, 0);
  else if (!locationOf(instruction)) setLocation(instruction, makeLocation(context(), 0, 0, subprogram, 0));
}

/** Removes the named metadata but for the debug information, which is then DWARF whatever the author's machine used. */
export function keepOnlyDebugMetadata(module: Module): void {
  eraseNamedMetadata(module, ['llvm.dbg.cu']);
  for (const [name, value] of Object.entries(FLAGS))
    addFlag(module, WARN_ON_CONFLICT, name, name.length, asMetadata(integer(32, value)));
}
