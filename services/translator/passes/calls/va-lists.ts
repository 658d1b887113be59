// Each source ABI's `va_list`, and where it expects a call's arguments. clang has already expanded `va_arg` for that
// ABI, so the buffer that a caller fills must look like the registers and the stack that the ABI would have used.

import * as ir from '../../llvm/ir.ts';
import { targetLayout } from '../../llvm/machines.ts';
import type { Convention } from '../../model/source-abi.ts';
import type { Slot } from '../../model/summary.ts';
import { typeOfShape } from './signature-of.ts';

export interface VaList {
  size: number;
  /** Whether an argument has the same place in the buffer however many of those before it have names. */
  hasRegisters?: true;
  /** The offset in the buffer of each argument in place of `...`. */
  place(fixed: Slot[], extra: Slot[]): number[];
  /** Whether the buffer holds a pointer to a copy of the argument, rather than the copy itself. */
  isIndirect?(slot: Slot): boolean;
  start(builder: ir.Builder, list: ir.Value, buffer: ir.Value, fixed: Slot[]): void;
  /** For the `va_arg` instruction: the next argument's address, moving the list past it. */
  next(builder: ir.Builder, list: ir.Value, slot: Slot): ir.Value;
}

const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

export function extent({ shape, memory, stackAlignment }: Slot): { size: number; alignment: number } {
  const type = typeOfShape(shape);
  return (
    memory ?? {
      size: ir.sizeOf(targetLayout(), type),
      alignment: stackAlignment ?? ir.alignmentOf(targetLayout(), type),
    }
  );
}

interface StackRules {
  slotSize: number;
  greatestAlignment: number;
  /** Whether a `_BitInt` of 65 to 127 bits is aligned to 8, and not as the `i128` that would hold it. */
  looseBitIntegers?: true;
}

function onStack(slot: Slot, rules: StackRules): { size: number; alignment: number } {
  const { size, alignment } = extent(slot);
  const isLoose = rules.looseBitIntegers && slot.shape !== 'i128' && ir.isInteger(typeOfShape(slot.shape));
  const capped = Math.min(alignment, isLoose ? 8 : rules.greatestAlignment);
  return { size: roundUp(size, rules.slotSize), alignment: Math.max(rules.slotSize, capped) };
}

function stackFrom(start: number, rules: StackRules): (slot: Slot) => number {
  let end = start;
  return (slot) => {
    const { size, alignment } = onStack(slot, rules);
    end = roundUp(end, alignment) + size;
    return end - size;
  };
}

/** The address of the next argument on the stack that `cursor` points into, and of what follows it. */
function peekStack(builder: ir.Builder, cursor: ir.Value, slot: Slot, rules: StackRules): [ir.Value, ir.Value] {
  const { size, alignment } = onStack(slot, rules);
  const beyond = builder.offset(builder.load(ir.pointerType(), cursor), alignment - 1);
  const bits = builder.binary(
    ir.Opcode.and,
    builder.cast(ir.Opcode.ptrtoint, beyond, ir.integerType(64)),
    ir.integer(64, -alignment),
  );
  const address = builder.cast(ir.Opcode.inttoptr, bits, ir.pointerType());
  return [address, builder.offset(address, size)];
}

/** A list that begins with a pointer to the stack. On arm64 Linux the zeros after it say that no register is left. */
function stackList(size: number, rules: StackRules): VaList {
  return {
    size,
    place: (_fixed, extra) => extra.map(stackFrom(0, rules)),
    start(builder, list, buffer) {
      builder.clear(list, size);
      builder.store(buffer, list);
    },
    next(builder, list, slot) {
      const [address, following] = peekStack(builder, list, slot, rules);
      builder.store(following, list);
      return address;
    },
  };
}

// x86-64 has the registers too. clang splits a struct into scalars while registers are left, and the pieces of an
// over-aligned one would be misplaced on the stack.
const SYSV_STACK: StackRules = { slotSize: 8, greatestAlignment: Infinity };
const [INTEGERS_END, FLOATS_END, SYSV_STACK_START] = [48, 176, 192];
const [INTEGER_CURSOR, FLOAT_CURSOR, STACK_CURSOR, SAVE_AREA] = [0, 4, 8, 16] as const;
type Cursor = typeof INTEGER_CURSOR | typeof FLOAT_CURSOR;

function registersFor(slot: Slot): { cursor: Cursor; bytes: number; end: number } | undefined {
  const { size } = extent(slot.memory?.role === 'sret' ? { shape: 'ptr' } : slot);
  const type = typeOfShape(slot.shape);
  if (slot.memory?.role === 'byval' || size > 16 || ir.isStruct(type) || ir.isArray(type)) return undefined;
  if (ir.isInteger(type) || ir.isPointer(type))
    return { cursor: INTEGER_CURSOR, bytes: roundUp(size, 8), end: INTEGERS_END };
  return { cursor: FLOAT_CURSOR, bytes: 16, end: FLOATS_END };
}

function registerFile(fixed: Slot[]): { cursors: Record<Cursor, number>; take(slot: Slot): number | undefined } {
  const cursors = { [INTEGER_CURSOR]: 0, [FLOAT_CURSOR]: INTEGERS_END };
  const take = (slot: Slot): number | undefined => {
    const need = registersFor(slot);
    if (!need || cursors[need.cursor] + need.bytes > need.end) return undefined;
    cursors[need.cursor] += need.bytes;
    return cursors[need.cursor] - need.bytes;
  };
  // With AVX, a wide vector has a register if it has a name.
  for (const slot of fixed) take(ir.isVector(typeOfShape(slot.shape)) ? { shape: 'double' } : slot);
  return { cursors, take };
}

const SYSV: VaList = {
  size: 24,
  hasRegisters: true,
  place(fixed, extra) {
    const registers = registerFile(fixed);
    const push = stackFrom(SYSV_STACK_START, SYSV_STACK);
    return extra.map((slot) => registers.take(slot) ?? push(slot));
  },
  start(builder, list, buffer, fixed) {
    const { cursors } = registerFile(fixed);
    builder.store(ir.integer(32, cursors[INTEGER_CURSOR]), builder.offset(list, INTEGER_CURSOR));
    builder.store(ir.integer(32, cursors[FLOAT_CURSOR]), builder.offset(list, FLOAT_CURSOR));
    builder.store(builder.offset(buffer, SYSV_STACK_START), builder.offset(list, STACK_CURSOR));
    builder.store(buffer, builder.offset(list, SAVE_AREA));
  },
  next(builder, list, slot) {
    const stack = builder.offset(list, STACK_CURSOR);
    const [address, following] = peekStack(builder, stack, slot, SYSV_STACK);
    const need = registersFor(slot);
    if (!need) {
      builder.store(following, stack);
      return address;
    }
    const cursor = builder.offset(list, need.cursor);
    const offset = builder.load(ir.integerType(32), cursor);
    const fits = builder.compare('ule', offset, ir.integer(32, need.end - need.bytes));
    builder.store(
      builder.select(fits, builder.binary(ir.Opcode.add, offset, ir.integer(32, need.bytes)), offset),
      cursor,
    );
    builder.store(builder.select(fits, builder.load(ir.pointerType(), stack), following), stack);
    const saved = builder.load(ir.pointerType(), builder.offset(list, SAVE_AREA));
    return builder.select(fits, builder.gep(ir.integerType(8), saved, [offset]), address);
  },
};

const WINDOWS = stackList(8, { slotSize: 8, greatestAlignment: 8 });

export const VA_LISTS: Record<Convention, VaList> = {
  sysv: SYSV,
  aapcs: stackList(32, { slotSize: 8, greatestAlignment: 16 }),
  'apple-arm64': stackList(8, { slotSize: 8, greatestAlignment: 16 }),
  // clang leaves it to the back end to pass a vector by its address.
  windows: { ...WINDOWS, isIndirect: (slot) => extent(slot).size > 8 },
  'windows-arm64': WINDOWS,
  wasm64: {
    ...stackList(8, { slotSize: 4, greatestAlignment: Infinity, looseBitIntegers: true }),
    isIndirect: ({ memory }) => !!memory,
  },
};
