import { context, perContext } from './context.ts';
import type { Case, Incoming } from './edges.ts';
import { type Block, bind, type Opaque, type Type, type Value } from './ffi.ts';
import { entryInstruction, nextInstruction } from './instructions.ts';
import { integerType, vectorType } from './types.ts';
import { constantVector, integer, poison, setAlignment, typeOf } from './values.ts';

const create = bind('LLVMCreateBuilderInContext', 'Opaque', 'Context');
const dispose = bind('LLVMDisposeBuilder', 'void', 'Opaque');
const placeBefore = bind('LLVMPositionBuilderBefore', 'void', 'Opaque', 'Value');
const placeAtEnd = bind('LLVMPositionBuilderAtEnd', 'void', 'Opaque', 'Block');
const setLocation = bind('LLVMSetCurrentDebugLocation2', 'void', 'Opaque', 'Opaque?');
const appendBlock = bind('LLVMAppendBasicBlockInContext', 'Block', 'Context', 'Value', 'string');

const alloca = bind('LLVMBuildArrayAlloca', 'Value', 'Opaque', 'Type', 'Value', 'string');
const load = bind('LLVMBuildLoad2', 'Value', 'Opaque', 'Type', 'Value', 'string');
const store = bind('LLVMBuildStore', 'Value', 'Opaque', 'Value', 'Value');
const gep = bind('LLVMBuildGEP2', 'Value', 'Opaque', 'Type', 'Value', 'Value[]', 'int', 'string');
const call = bind('LLVMBuildCall2', 'Value', 'Opaque', 'Type', 'Value', 'Value[]', 'int', 'string');
const cast = bind('LLVMBuildCast', 'Value', 'Opaque', 'int', 'Value', 'Type', 'string');
const resize = bind('LLVMBuildIntCast2', 'Value', 'Opaque', 'Value', 'Type', 'bool', 'string');
const binary = bind('LLVMBuildBinOp', 'Value', 'Opaque', 'int', 'Value', 'Value', 'string');
const compare = bind('LLVMBuildICmp', 'Value', 'Opaque', 'int', 'Value', 'Value', 'string');
const compareFloats = bind('LLVMBuildFCmp', 'Value', 'Opaque', 'int', 'Value', 'Value', 'string');
const fence = bind('LLVMBuildFence', 'Value', 'Opaque', 'int', 'bool', 'string');
const select = bind('LLVMBuildSelect', 'Value', 'Opaque', 'Value', 'Value', 'Value', 'string');
const freeze = bind('LLVMBuildFreeze', 'Value', 'Opaque', 'Value', 'string');
const extract = bind('LLVMBuildExtractValue', 'Value', 'Opaque', 'Value', 'int', 'string');
const insert = bind('LLVMBuildInsertValue', 'Value', 'Opaque', 'Value', 'Value', 'int', 'string');
const extractLane = bind('LLVMBuildExtractElement', 'Value', 'Opaque', 'Value', 'Value', 'string');
const insertLane = bind('LLVMBuildInsertElement', 'Value', 'Opaque', 'Value', 'Value', 'Value', 'string');
const shuffle = bind('LLVMBuildShuffleVector', 'Value', 'Opaque', 'Value', 'Value', 'Value', 'string');
const copy = bind('LLVMBuildMemCpy', 'Value', 'Opaque', 'Value', 'int', 'Value', 'int', 'Value');
const fill = bind('LLVMBuildMemSet', 'Value', 'Opaque', 'Value', 'Value', 'Value', 'int');
const choose = bind('LLVMBuildSwitch', 'Value', 'Opaque', 'Value', 'Block', 'int');
const addCase = bind('LLVMAddCase', 'void', 'Value', 'Value', 'Block');
const jump = bind('LLVMBuildBr', 'Value', 'Opaque', 'Block');
const branch = bind('LLVMBuildCondBr', 'Value', 'Opaque', 'Value', 'Block', 'Block');
const unreachable = bind('LLVMBuildUnreachable', 'Value', 'Opaque');
const add = bind('LLVMInsertIntoBuilder', 'void', 'Opaque', 'Value');
const phi = bind('LLVMBuildPhi', 'Value', 'Opaque', 'Type', 'string');
const addIncoming = bind('LLVMAddIncoming', 'void', 'Value', 'Value[]', 'Block[]', 'int');
const returnValue = bind('LLVMBuildRet', 'Value', 'Opaque', 'Value');
const returnNothing = bind('LLVMBuildRetVoid', 'Value', 'Opaque');

const INTEGER_TESTS = { eq: 32, ne: 33, ule: 37, slt: 40 };
// biome-ignore format: LLVM numbers them in this order
const FLOAT_TESTS = ['false', 'oeq', 'ogt', 'oge', 'olt', 'ole', 'one', 'ord', 'uno', 'ueq', 'ugt', 'uge', 'ult', 'ule', 'une', 'true'] as const;
export type FloatTest = (typeof FLOAT_TESTS)[number];
const floatPredicate = bind('LLVMGetFCmpPredicate', 'int', 'Value');
export const floatTest = (comparison: Value): FloatTest => FLOAT_TESTS[floatPredicate(comparison)] as FloatTest;
const SEQUENTIALLY_CONSISTENT = 7;

/** Inserts instructions at one place. Get one from `before`, `atEntry` or `defineBody`. */
export class Builder {
  readonly #handle: Opaque;

  constructor(handle: Opaque) {
    this.#handle = handle;
  }

  /** What follows belongs to no line of the source, where it would have taken that of its place. */
  forgetLocation(): void {
    setLocation(this.#handle, 0);
  }
  alloca(type: Type, alignment: number, count: Value = integer(32, 1)): Value {
    return aligned(alloca(this.#handle, type, count, ''), alignment);
  }
  load(type: Type, from: Value, alignment = 1): Value {
    return aligned(load(this.#handle, type, from, ''), alignment);
  }
  store(value: Value, to: Value, alignment = 1): Value {
    return aligned(store(this.#handle, value, to), alignment);
  }
  gep(type: Type, base: Value, indices: Value[]): Value {
    return gep(this.#handle, type, base, indices, indices.length, '');
  }
  offset(base: Value, bytes: number): Value {
    return this.gep(integerType(8), base, [integer(64, bytes)]);
  }
  call(type: Type, target: Value, values: Value[]): Value {
    return call(this.#handle, type, target, values, values.length, '');
  }
  cast(opcode: number, value: Value, type: Type): Value {
    return cast(this.#handle, opcode, value, type, '');
  }
  resize(value: Value, type: Type, signed: boolean): Value {
    return resize(this.#handle, value, type, signed, '');
  }
  binary(opcode: number, left: Value, right: Value): Value {
    return binary(this.#handle, opcode, left, right, '');
  }
  compare(test: keyof typeof INTEGER_TESTS, left: Value, right: Value): Value {
    return compare(this.#handle, INTEGER_TESTS[test], left, right, '');
  }
  compareFloats(test: FloatTest, left: Value, right: Value): Value {
    return compareFloats(this.#handle, FLOAT_TESTS.indexOf(test), left, right, '');
  }
  fence(holdsOnlyCompiler = false): void {
    fence(this.#handle, SEQUENTIALLY_CONSISTENT, holdsOnlyCompiler, '');
  }
  select(condition: Value, then: Value, otherwise: Value): Value {
    return select(this.#handle, condition, then, otherwise, '');
  }
  freeze(value: Value): Value {
    return freeze(this.#handle, value, '');
  }
  extract(aggregate: Value, index: number): Value {
    return extract(this.#handle, aggregate, index, '');
  }
  insert(aggregate: Value, value: Value, index: number): Value {
    return insert(this.#handle, aggregate, value, index, '');
  }
  extractLane(vector: Value, lane: number): Value {
    return this.extractLaneAt(vector, integer(32, lane));
  }
  extractLaneAt(vector: Value, lane: Value): Value {
    return extractLane(this.#handle, vector, lane, '');
  }
  insertLane(vector: Value, value: Value, lane: number): Value {
    return this.insertLaneAt(vector, value, integer(32, lane));
  }
  insertLaneAt(vector: Value, value: Value, lane: Value): Value {
    return insertLane(this.#handle, vector, value, lane, '');
  }
  splat(value: Value, length: number): Value {
    const first = this.insertLane(poison(vectorType(typeOf(value), length)), value, 0);
    return this.shuffle(first, first, new Array(length).fill(0));
  }
  slice(vector: Value, start: number, length: number): Value {
    const lanes = Array.from({ length }, (_, lane) => start + lane);
    return this.shuffle(vector, vector, lanes);
  }
  /** A negative lane is one whose value does not matter. */
  shuffle(first: Value, second: Value, lanes: number[]): Value {
    const mask = lanes.map((lane) => (lane < 0 ? poison(integerType(32)) : integer(32, lane)));
    return shuffle(this.#handle, first, second, constantVector(mask), '');
  }
  copy(to: Value, from: Value, size: number): void {
    copy(this.#handle, to, 1, from, 1, integer(64, size));
  }
  clear(to: Value, size: number): void {
    fill(this.#handle, to, integer(8, 0), integer(64, size), 1);
  }
  /** For an instruction that is in no block. */
  add(instruction: Value): void {
    add(this.#handle, instruction);
  }
  unreachable(): void {
    unreachable(this.#handle);
  }
  jump(to: Block): void {
    jump(this.#handle, to);
  }
  branch(condition: Value, then: Block, otherwise: Block): Value {
    return branch(this.#handle, condition, then, otherwise);
  }
  switch(value: Value, otherwise: Block, cases: Case[]): void {
    const choice = choose(this.#handle, value, otherwise, cases.length);
    for (const { value, to } of cases) addCase(choice, value, to);
  }
  phi(type: Type, incoming: Incoming[]): Value {
    const merged = phi(this.#handle, type, '');
    for (const edge of incoming) addIncomingValue(merged, edge);
    return merged;
  }
  return(value?: Value): void {
    if (value) returnValue(this.#handle, value);
    else returnNothing(this.#handle);
  }
}

export function addIncomingValue(merged: Value, { value, from }: Incoming): void {
  addIncoming(merged, [value], [from], 1);
}

function aligned(instruction: Value, alignment: number): Value {
  setAlignment(instruction, alignment);
  return instruction;
}

function withBuilder<T>(place: (handle: Opaque) => void, build: (builder: Builder) => T): T {
  const handle = create(context());
  try {
    place(handle);
    return build(new Builder(handle));
  } finally {
    dispose(handle);
  }
}

/** For work on constants, which gives constants. */
export const nowhere = <T>(build: (builder: Builder) => T): T => withBuilder(() => {}, build);

/** Placing a builder before an instruction leaves nothing of its past, so those are used again. */
const spareBuilders = perContext<Opaque[]>(
  () => [],
  (handles) => {
    for (const handle of handles) dispose(handle);
  },
);

export function before<T>(instruction: Value, build: (builder: Builder) => T): T {
  const spare = spareBuilders();
  const handle = spare.pop() ?? create(context());
  try {
    placeBefore(handle, instruction);
    return build(new Builder(handle));
  } finally {
    spare.push(handle);
  }
}

/** The instruction must not end its block. */
export function after<T>(instruction: Value, build: (builder: Builder) => T): T {
  return before(nextInstruction(instruction) as Value, build);
}

export function atEntry<T>(fn: Value, build: (builder: Builder) => T): T {
  return before(entryInstruction(fn), build);
}

export const addBlock = (fn: Value): Block => appendBlock(context(), fn, '');

export function atEnd<T>(block: Block, build: (builder: Builder) => T): T {
  return withBuilder((handle) => placeAtEnd(handle, block), build);
}

/** Gives a function with no body one block. */
export function defineBody(fn: Value, build: (builder: Builder) => void): void {
  atEnd(addBlock(fn), build);
}
