// The instructions of exception handling, and the means to rewrite them.
import { context } from './context.ts';
import { Opcode } from './enums.ts';
import { type Block, bind, type Value } from './ffi.ts';
import { firstInstruction, metadataKind, nextInstruction, opcode } from './instructions.ts';
import { integer, nameOf } from './values.ts';

export const normalDestination = bind('LLVMGetNormalDest', 'Block', 'Value');
export const unwindDestination = bind('LLVMGetUnwindDest', 'Block', 'Value');
/** A call with the same callee, arguments and attributes, which is in no block yet. */
export const callLikeInvoke = bind('_ZN4llvm24createCallMatchingInvokeEPNS_10InvokeInstE', 'Value', 'Value');
export const setThreadLocal = bind('LLVMSetThreadLocal', 'void', 'Value', 'bool');
export const cloneModule = bind('LLVMCloneModule', 'Module', 'Module');

const personality = bind('LLVMGetPersonalityFn', 'Value', 'Value');
const clauseCount = bind('LLVMGetNumClauses', 'int', 'Value');
const clause = bind('LLVMGetClause', 'Value', 'Value', 'int');
const toInvoke = bind(
  '_ZN4llvm32changeToInvokeAndSplitBasicBlockEPNS_8CallInstEPNS_10BasicBlockEPNS_14DomTreeUpdaterE',
  'Block',
  'Value',
  'Block',
  'Opaque?',
);
const toCall = bind('_ZN4llvm12changeToCallEPNS_10InvokeInstEPNS_14DomTreeUpdaterE', 'Value', 'Value', 'Opaque?');
const metadataText = bind('LLVMMDStringInContext', 'Value', 'Context', 'string', 'int');
const metadataNode = bind('LLVMMDNodeInContext', 'Value', 'Context', 'Value[]', 'int');
const setMetadata = bind('LLVMSetMetadata', 'void', 'Value', 'int', 'Value');

export const personalityName = (fn: Value): string => nameOf(personality(fn));
const CALLING: number[] = [Opcode.call, Opcode.invoke];
export const isCallOrInvoke = (value: Value): boolean => CALLING.includes(opcode(value));

/** A `catch` is a pointer to type information, null for every type. A `filter` is an array of them. */
export const clauses = (pad: Value): Value[] => Array.from({ length: clauseCount(pad) }, (_, at) => clause(pad, at));

/** Ends the call's block with an `invoke` in its place. */
export const invokeInPlaceOf = (call: Value, unwindTo: Block): void => void toInvoke(call, unwindTo, 0);

export const callInPlaceOf = (invoke: Value): void => void toCall(invoke, 0);

export function firstAfterPhis(block: Block): Value {
  let instruction = firstInstruction(block) as Value;
  while (opcode(instruction) === Opcode.phi) instruction = nextInstruction(instruction) as Value;
  return instruction;
}

export function attachMetadata(instruction: Value, kind: string, fields: Value[]): void {
  setMetadata(instruction, metadataKind(context(), kind, kind.length), metadataNode(context(), fields, fields.length));
}

/** How often, against one another, the branch goes each way. */
export function setBranchWeights(branch: Value, weights: number[]): void {
  const kind = 'branch_weights';
  const fields = [metadataText(context(), kind, kind.length), ...weights.map((weight) => integer(32, weight))];
  attachMetadata(branch, 'prof', fields);
}
