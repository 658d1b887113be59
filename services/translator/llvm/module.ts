import { context } from './context.ts';
import {
  bind,
  chain,
  copyBytes,
  countedString,
  type Machine,
  type Module,
  type Opaque,
  Out,
  takeMessage,
  type Value,
} from './ffi.ts';

export const triple = bind('LLVMGetTarget', 'string', 'Module');
export const setTriple = bind('LLVMSetTarget', 'void', 'Module', 'string');
export const layoutOf = bind('LLVMGetModuleDataLayout', 'Layout', 'Module');
export const layoutText = bind('LLVMGetDataLayoutStr', 'string', 'Module');
export const setLayoutText = bind('LLVMSetDataLayout', 'void', 'Module', 'string');
export const stripDebugInfo = bind('LLVMStripModuleDebugInfo', 'bool', 'Module');

const makeBuffer = bind('LLVMCreateMemoryBufferWithMemoryRangeCopy', 'Opaque', 'memory', 'size', 'string');
const bufferStart = bind('LLVMGetBufferStart', 'Opaque', 'Opaque');
const bufferSize = bind('LLVMGetBufferSize', 'size', 'Opaque');
const disposeBuffer = bind('LLVMDisposeMemoryBuffer', 'void', 'Opaque');
const parse = bind('LLVMParseIRInContext', 'bool', 'Context', 'Opaque', 'memory', 'memory');
const parseLazily = bind('LLVMGetBitcodeModuleInContext2', 'bool', 'Context', 'Opaque', 'memory');
const materialize = bind('_ZN4llvm6Module14materializeAllEv', 'expected', 'Module');
const write = bind('LLVMWriteBitcodeToMemoryBuffer', 'Opaque', 'Module');
const print = bind('LLVMPrintModuleToString', 'Opaque', 'Module');
const verify = bind('LLVMVerifyModule', 'bool', 'Module', 'int', 'memory');
const getAssembly = bind('LLVMGetModuleInlineAsm', 'Opaque', 'Module', 'memory');
const setAssembly = bind('LLVMSetModuleInlineAsm2', 'void', 'Module', 'string', 'size');
const setSourceName = bind('LLVMSetSourceFileName', 'void', 'Module', 'string', 'size');
const firstNamedMetadata = bind('LLVMGetFirstNamedMetadata', 'Opaque?', 'Module');
const nextNamedMetadata = bind('LLVMGetNextNamedMetadata', 'Opaque?', 'Opaque');
const metadataName = bind('LLVMGetNamedMetadataName', 'Opaque', 'Opaque', 'memory');
const eraseNamed = bind('_ZN4llvm6Module18eraseNamedMetadataEPNS_11NamedMDNodeE', 'void', 'Module', 'Opaque');
const findFlag = bind('LLVMGetModuleFlag', 'Opaque?', 'Module', 'string', 'size');
const asMetadata = bind('LLVMValueAsMetadata', 'Opaque', 'Value');
const link = bind('LLVMLinkModules2', 'bool', 'Module', 'Module');
const run = bind('LLVMRunPasses', 'Opaque?', 'Module', 'string', 'Machine?', 'Opaque');
const runOnFunction = bind('LLVMRunPassesOnFunction', 'Opaque?', 'Value', 'string', 'Machine?', 'Opaque');
const passOptions = bind('LLVMCreatePassBuilderOptions', 'Opaque')();

const RETURN_STATUS = 2;

export function takeBuffer(buffer: Opaque): Uint8Array {
  const bytes = copyBytes(bufferStart(buffer), bufferSize(buffer));
  disposeBuffer(buffer);
  return bytes;
}

/** Reads bitcode or text. A complaint begins `module:line:column: error:`, or `module: error:`. */
export function parseModule(bytes: Uint8Array): { module: Module } | { complaint: string } {
  const [module, message] = [new Out<Module>(), new Out()];
  const failed = parse(context(), makeBuffer(bytes, bytes.length, 'module'), module.slot, message.slot);
  return failed ? { complaint: takeMessage(message.value) } : { module: module.value };
}

/** Adds what this text of ours defines. */
export function linkText(module: Module, text: string): void {
  const parsed = parseModule(Buffer.from(text));
  if ('complaint' in parsed || link(module, parsed.module)) throw new Error(`Could not link ${text}`);
}

export const hasFlag = (module: Module, name: string, value: Value): boolean =>
  findFlag(module, name, name.length) === asMetadata(value);

/** Reads bitcode that we wrote. The bodies that `select` deletes are never decoded. */
export function loadOwnBitcode(bytes: Uint8Array, select?: (module: Module) => void): Module {
  const module = new Out<Module>();
  if (parseLazily(context(), makeBuffer(bytes, bytes.length, ''), module.slot)) throw new Error('Unreadable bitcode');
  select?.(module.value);
  if (materialize(module.value).value !== 0) throw new Error('Unreadable function body');
  return module.value;
}

export const writeBitcode = (module: Module): Uint8Array => takeBuffer(write(module));
export const printModule = (module: Module): string => takeMessage(print(module));
export const moduleAssembly = (module: Module): string => countedString((length) => getAssembly(module, length));
export const clearAssembly = (module: Module): void => setAssembly(module, '', 0);

/** What LLVM's verifier finds wrong, if anything. */
export function findFaults(module: Module): string | undefined {
  const message = new Out();
  const broken = verify(module, RETURN_STATUS, message.slot);
  const text = takeMessage(message.value);
  return broken ? text : undefined;
}

/** Flags, linker options, the roots of debug information and the like. */
export function eraseNamedMetadata(module: Module, kept: string[] = []): void {
  for (const node of chain(firstNamedMetadata(module), nextNamedMetadata)) {
    if (!kept.includes(countedString((length) => metadataName(node, length)))) eraseNamed(module, node);
  }
}

/** Removes the source path and the assembly. */
export function clearModuleHeader(module: Module): void {
  setSourceName(module, '', 0);
  clearAssembly(module);
}

/** Runs LLVM's own passes, named as `opt -passes=` names them. */
export function runLlvmPasses(module: Module, passes: string, machine: Machine | 0 = 0): void {
  if (run(module, passes, machine, passOptions)) throw new Error(`LLVM does not know the passes ${passes}`);
}

export function runLlvmPassesOn(fn: Value, passes: string): void {
  if (runOnFunction(fn, passes, 0, passOptions)) throw new Error(`LLVM does not know the passes ${passes}`);
}
