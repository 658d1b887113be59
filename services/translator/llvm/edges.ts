// Reads the edges between blocks: where a `switch` leads, and where a `phi`'s values come from.
import { Opcode } from './enums.ts';
import { type Block, bind, chain, type Value } from './ffi.ts';
import { firstInstruction, nextInstruction, opcode } from './instructions.ts';
import { operands } from './values.ts';

export interface Case {
  value: Value;
  to: Block;
}

export interface Incoming {
  value: Value;
  from: Block;
}

const successorCount = bind('LLVMGetNumSuccessors', 'int', 'Value');
export const successor = bind('LLVMGetSuccessor', 'Block', 'Value', 'int');
export const terminator = bind('LLVMGetBasicBlockTerminator', 'Value', 'Block');
const caseValue = bind('LLVMGetSwitchCaseValue', 'Value', 'Value', 'int');
export const incomingBlock = bind('LLVMGetIncomingBlock', 'Block', 'Value', 'int');

export const successors = (block: Block): Block[] =>
  Array.from({ length: successorCount(terminator(block)) }, (_, index) => successor(terminator(block), index));

export const defaultCase = (choice: Value): Block => successor(choice, 0);
export const caseCount = (choice: Value): number => successorCount(choice) - 1;
export const cases = (choice: Value): Case[] =>
  Array.from({ length: caseCount(choice) }, (_, index) => ({
    value: caseValue(choice, index + 1),
    to: successor(choice, index + 1),
  }));

export const phis = (block: Block): Value[] =>
  chain(firstInstruction(block), nextInstruction).filter((instruction) => opcode(instruction) === Opcode.phi);

/** One for each edge, so a block may come many times. */
export const incoming = (phi: Value): Incoming[] =>
  operands(phi).map((value, index) => ({ value, from: incomingBlock(phi, index) }));
