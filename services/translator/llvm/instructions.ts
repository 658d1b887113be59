import { context } from './context.ts';
import { moveSubprogram } from './debug-info.ts';
import { Opcode } from './enums.ts';
import { type Block, bind, chain, collect, copyBytes, type Module, type Value } from './ffi.ts';
import { definedFunctions, intrinsics, throughAliases } from './globals.ts';
import {
  isFunction,
  isInlineAssembly,
  isInstruction,
  nameOf,
  operandCount,
  operands,
  replaceAllUses,
  setOperand,
  users,
} from './values.ts';

/** Zero for a value that is no instruction. */
export const opcode = bind('LLVMGetInstructionOpcode', 'int', 'Value');
export const erase = bind('LLVMInstructionEraseFromParent', 'void', 'Value');
export const allocatedType = bind('LLVMGetAllocatedType', 'Type', 'Value');
export const gepSourceType = bind('LLVMGetGEPSourceElementType', 'Type', 'Value');
export const atomicOperation = bind('LLVMGetAtomicRMWBinOp', 'int', 'Value');
/** Zero for a load that is not atomic. */
export const atomicOrdering = bind('LLVMGetOrdering', 'int', 'Value');
export const isVolatile = bind('LLVMGetVolatile', 'bool', 'Value');
export const setVolatile = bind('LLVMSetVolatile', 'void', 'Value', 'bool');
export const setNoSignedWrap = bind('LLVMSetNSW', 'void', 'Value', 'bool');
export const takesFastMathFlags = bind('LLVMCanValueUseFastMathFlags', 'bool', 'Value');
/** Unlike LLVMSetFastMathFlags, which can only add flags. */
export const replaceFastMathFlags = bind(
  '_ZN4llvm11Instruction17copyFastMathFlagsENS_13FastMathFlagsE',
  'void',
  'Value',
  'int',
);

export const callee = bind('LLVMGetCalledValue', 'Value', 'Value');
export const callType = bind('LLVMGetCalledFunctionType', 'Type', 'Value');
export const callConvention = bind('LLVMGetInstructionCallConv', 'int', 'Value');
export const setCallConvention = bind('LLVMSetInstructionCallConv', 'void', 'Value', 'int');
export const tailCallKind = bind('LLVMGetTailCallKind', 'int', 'Value');
export const setTailCallKind = bind('LLVMSetTailCallKind', 'void', 'Value', 'int');
export const operandBundleCount = bind('LLVMGetNumOperandBundles', 'int', 'Value');
export const argumentCount = bind('LLVMGetNumArgOperands', 'int', 'Value');

/** The constant for `&&label`, if the program has one. */
export const blockAddress = bind('_ZN4llvm12BlockAddress6lookupEPKNS_10BasicBlockE', 'Value?', 'Block');

export const blockAsValue = bind('LLVMBasicBlockAsValue', 'Value', 'Block');

const firstBlock = bind('LLVMGetFirstBasicBlock', 'Block?', 'Value');
const nextBlock = bind('LLVMGetNextBasicBlock', 'Block?', 'Block');
const entryBlock = bind('LLVMGetEntryBasicBlock', 'Block', 'Value');
export const firstInstruction = bind('LLVMGetFirstInstruction', 'Value?', 'Block');
export const nextInstruction = bind('LLVMGetNextInstruction', 'Value?', 'Value');
export const blockOf = bind('LLVMGetInstructionParent', 'Block', 'Value');
const parentOf = bind('LLVMGetBasicBlockParent', 'Value', 'Block');
const detachBlock = bind('LLVMRemoveBasicBlockFromParent', 'void', 'Block');
const attachBlock = bind('LLVMAppendExistingBasicBlock', 'void', 'Value', 'Block');
const countParameters = bind('LLVMCountParams', 'int', 'Value');
const getParameters = bind('LLVMGetParams', 'void', 'Value', 'memory');
const gepFlags = bind('LLVMGEPGetNoWrapFlags', 'int', 'Value');
const setGepFlags = bind('LLVMGEPSetNoWrapFlags', 'void', 'Value', 'int');
export const metadataKind = bind('LLVMGetMDKindIDInContext', 'int', 'Context', 'string', 'int');
const dropOtherMetadata = bind(
  '_ZN4llvm11Instruction27dropUnknownNonDebugMetadataENS_8ArrayRefIjEE',
  'void',
  'Value',
  'memory',
  'size',
);

function instructionsOf(functions: Value[]): Value[] {
  const all: Value[] = [];
  for (const fn of functions) {
    for (const block of blocks(fn)) chain(firstInstruction(block), nextInstruction, all);
  }
  return all;
}

export const blocks = (fn: Value): Block[] => chain(firstBlock(fn), nextBlock);
export const instructionsIn = (block: Block): Value[] => chain(firstInstruction(block), nextInstruction);
export const instructions = (fn: Value): Value[] => instructionsOf([fn]);
export const allInstructions = (module: Module): Value[] => instructionsOf(definedFunctions(module));
export const instructionCount = bind('_ZNK4llvm8Function19getInstructionCountEv', 'int', 'Value');
export const entryInstruction = (fn: Value): Value => firstInstruction(entryBlock(fn)) as Value;
export const functionOf = (instruction: Value): Value => parentOf(blockOf(instruction));
export const parameters = (fn: Value): Value[] => collect(countParameters(fn), (into) => getParameters(fn, into));

/** One walk for several passes. Each may erase instructions only of the opcodes that it asks for. */
export function instructionsByOpcode(module: Module): (wanted: number) => Value[] {
  const groups = Map.groupBy(allInstructions(module), (instruction) => opcode(instruction));
  return (wanted) => groups.get(wanted) ?? [];
}

const indexCount = bind('LLVMGetNumIndices', 'int', 'Value');
const indices = bind('LLVMGetIndices', 'Opaque', 'Value');
const maskLength = bind('LLVMGetNumMaskElements', 'int', 'Value');
const maskValue = bind('LLVMGetMaskValue', 'int', 'Value', 'int');
const copyAsInstruction = bind('_ZNK4llvm12ConstantExpr16getAsInstructionEv', 'Value', 'Value');
const deleteInstruction = bind('LLVMDeleteInstruction', 'void', 'Value');

/** The indices of an `extractvalue` or an `insertvalue`. */
export const memberPath = (instruction: Value): number[] => [
  ...new Uint32Array(copyBytes(indices(instruction), 4 * indexCount(instruction)).buffer),
];
export const shuffledLanes = (shuffle: Value): number[] =>
  Array.from({ length: maskLength(shuffle) }, (_, lane) => maskValue(shuffle, lane));

/** Shows a constant expression as an instruction that is in no block. */
export function asInstruction<T>(expression: Value, read: (instruction: Value) => T): T {
  const instruction = copyAsInstruction(expression);
  try {
    return read(instruction);
  } finally {
    deleteInstruction(instruction);
  }
}

const predicate = bind('LLVMGetICmpPredicate', 'int', 'Value');
const EQUAL = 32;
export const testsEquality = (comparison: Value): boolean => predicate(comparison) === EQUAL;

const NO_UNSIGNED_WRAP = 4;
export const allowUnsignedWrap = (gep: Value): void => setGepFlags(gep, gepFlags(gep) & ~NO_UNSIGNED_WRAP);
export const allowAnyAddress = (gep: Value): void => setGepFlags(gep, 0);

export const isCall = (value: Value): boolean => opcode(value) === Opcode.call;
export const allCalls = (module: Module): Value[] => allInstructions(module).filter(isCall);
export const callArguments = (call: Value): Value[] => operands(call, argumentCount(call));
export const setCallee = (call: Value, target: Value): void => setOperand(call, operandCount(call) - 1, target);
export const callsTo = (target: Value): Value[] =>
  users(target).filter((user) => isInstruction(user) && isCall(user) && callee(user) === target);

/** Whether the user calls the value, and does nothing else with it. */
export const onlyCalls = (user: Value, value: Value): boolean =>
  isCall(user) && callee(user) === value && !callArguments(user).includes(value);

export function replaceInstruction(old: Value, replacement: Value | undefined): void {
  if (replacement) replaceAllUses(old, replacement);
  erase(old);
}

export function moveBody(from: Value, to: Value): void {
  moveSubprogram(from, to);
  for (const block of blocks(from)) {
    detachBlock(block);
    attachBlock(to, block);
  }
}

/** Returns a function that removes all other kinds of metadata from an instruction. */
export function metadataFilter(kept: string[]): (instruction: Value) => void {
  const kinds = Uint32Array.from(kept, (name) => metadataKind(context(), name, name.length));
  return (instruction) => dropOtherMetadata(instruction, kinds, kinds.length);
}

export function isCallThroughPointer(call: Value): boolean {
  const target = throughAliases(callee(call));
  return !isFunction(target) && !isInlineAssembly(target);
}

export function intrinsicCalls(module: Module, name: RegExp): Value[] {
  return intrinsics(module)
    .filter((intrinsic) => name.test(nameOf(intrinsic)))
    .flatMap(callsTo);
}

/** Replaces each call to these intrinsics by the value that `rewrite` gives, or by nothing. */
export function rewriteIntrinsic(module: Module, name: RegExp, rewrite: (call: Value) => Value | undefined): void {
  for (const call of intrinsicCalls(module, name)) replaceInstruction(call, rewrite(call));
}

const finalTailCall = bind('_ZNK4llvm10BasicBlock26getTerminatingMustTailCallEv', 'Value?', 'Block');
export const endsInGuaranteedTailCall = (block: Block): boolean => finalTailCall(block) !== 0;
