// Makes variadic functions ordinary. The caller packs the extra arguments into a buffer, as the source ABI lays them out.
//
//   call i32 (ptr, ...) @printf(ptr %s, i32 1)    =>    store i32 1, ptr (%buffer + 8)
//                                                       store ptr %buffer, ptr @__ne_variadic_arguments
//                                                       call i32 @printf(ptr %s)
//
// The buffer's address goes by a global, not by a parameter, because a call through an unprototyped pointer looks just
// like a variadic call with no extra argument, and on Wasm both must have their callee's exact signature. Each thread
// has its own, and the callee reads it before anything else.

import * as ir from '../../llvm/ir.ts';
import { pairOf } from '../../model/register-pieces.ts';
import type { Convention } from '../../model/source-abi.ts';
import type { Slot } from '../../model/summary.ts';
import { VARIADIC_ARGUMENTS } from '../../model/symbol-names.ts';
import { isLoose } from './loosen-calls.ts';
import { argumentsOf, shapeOf, signatureOf, typeOfShape } from './signature-of.ts';
import { extent, VA_LISTS, type VaList } from './va-lists.ts';

const withoutEllipsis = (type: ir.Type): ir.Type => ir.functionType(ir.returnType(type), ir.parameterTypes(type));

function handOver(module: ir.Module): ir.Value {
  return ir.declareThreadLocal(module, VARIADIC_ARGUMENTS);
}

function passCopy(call: ir.Value, index: number, slot: Slot): Slot {
  const { size, alignment } = extent(slot);
  const value = ir.operand(call, index);
  const copy = ir.atEntry(ir.functionOf(call), (entry) => entry.alloca(ir.bytesType(size), alignment));
  ir.before(call, (builder) => (slot.memory ? builder.copy(copy, value, size) : builder.store(value, copy)));
  ir.setOperand(call, index, copy);
  return { shape: 'ptr' };
}

/** rustc passes a struct of two registers as one value, and `va_arg` looks for each half in a register of its class. */
const halvesOf = (slot: Slot): Slot[] => pairOf(slot.shape) ?? [slot];

/** An argument in place of `...`, or one half of it. */
interface Extra extends Slot {
  index: number;
  field?: number;
}

/** It holds no argument's value, which may be the result of another call that is about to be replaced. */
interface Packing {
  call: ir.Value;
  extra: (Extra & { offset: number })[];
}

function planPacking(call: ir.Value, list: VaList): Packing {
  const all = argumentsOf(call);
  // With no prototype, the callee may have `...` in place of any argument. A place for the result is none.
  const named =
    list.hasRegisters && isLoose(call) ? Number(all[0]?.memory?.role === 'sret') : ir.parameterCount(ir.callType(call));
  const fixed = all.splice(0, named);
  const extra = all.flatMap(({ value: _, ...argument }, position): Extra[] => {
    const index = fixed.length + position;
    const slot = list.isIndirect?.(argument) ? passCopy(call, index, argument) : argument;
    const halves = pairOf(slot.shape)?.map(({ shape }, field) => ({ shape, index, field }));
    return halves ?? [{ ...slot, index }];
  });
  const offsets = list.place(fixed.flatMap(halvesOf), extra);
  return { call, extra: extra.map((slot, index) => ({ ...slot, offset: offsets[index] as number })) };
}

/**
 * As a register would hold it: programs pass `0` for a null pointer, and an `int` for `%zu`. Where slots are narrower,
 * the next argument overwrites the rest.
 */
function widen(builder: ir.Builder, value: ir.Value): ir.Value {
  const type = ir.typeOf(value);
  return ir.isInteger(type) && ir.integerWidth(type) < 64 ? builder.resize(value, ir.integerType(64), false) : value;
}

/** One buffer serves all of a function's calls, since each is over before the next is packed. */
function expandCalls(module: ir.Module, fn: ir.Value, packings: Packing[]): void {
  let [size, alignment] = [0, 16];
  for (const argument of packings.flatMap(({ extra }) => extra)) {
    size = Math.max(size, argument.offset + Math.max(extent(argument).size, 8));
    alignment = Math.max(alignment, extent(argument).alignment);
  }
  const buffer = size > 0 ? ir.atEntry(fn, (entry) => entry.alloca(ir.bytesType(size), alignment)) : undefined;

  for (const { call, extra } of packings) {
    const values = ir.callArguments(call);
    const fixed = values.slice(0, ir.parameterCount(ir.callType(call)));
    const made = ir.before(call, (builder) => {
      if (buffer && extra.length > 0) {
        for (const { memory, offset, index, field } of extra) {
          const whole = values[index] as ir.Value;
          const value = field === undefined ? whole : builder.extract(whole, field);
          if (memory) builder.copy(builder.offset(buffer, offset), value, memory.size);
          else builder.store(widen(builder, value), builder.offset(buffer, offset));
        }
        builder.store(buffer, handOver(module), 8);
      }
      return builder.call(withoutEllipsis(ir.callType(call)), ir.callee(call), fixed);
    });
    ir.copyAttributes(call, made, fixed.length);
    ir.removeAttributes(made, ir.ON_FUNCTION, ['memory']);
    ir.setCallConvention(made, ir.callConvention(call));
    ir.replaceInstruction(call, made);
  }
}

function expandFunction(module: ir.Module, old: ir.Value): void {
  const fn = ir.addFunction(module, '', withoutEllipsis(ir.valueType(old)));
  const parameters = ir.parameters(fn);
  ir.copyAttributes(old, fn, parameters.length);
  ir.removeAttributes(fn, ir.ON_FUNCTION, ['memory']);
  ir.setLinkage(fn, ir.linkage(old));
  ir.setCallingConvention(fn, ir.callingConvention(old));
  ir.setAlignment(fn, ir.alignment(old));
  ir.moveBody(old, fn);
  for (const [index, parameter] of ir.parameters(old).entries())
    ir.replaceAllUses(parameter, parameters[index] as ir.Value);
  ir.replaceGlobal(old, fn);
}

function makeRoom(module: ir.Module, storage: ir.Value, list: VaList): void {
  const isSingle = ir.opcode(storage) === ir.Opcode.alloca && ir.operand(storage, 0) === ir.integer(32, 1);
  if (!isSingle || ir.sizeOf(ir.layoutOf(module), ir.allocatedType(storage)) >= list.size) return;
  // Hand-written text often has `alloca ptr` for its va_list.
  ir.replaceInstruction(
    storage,
    ir.before(storage, (builder) => builder.alloca(ir.bytesType(list.size), 8)),
  );
}

function expandListOperations(module: ir.Module, list: VaList): void {
  const buffers = new Map<ir.Value, ir.Value>();
  for (const intrinsic of ir.intrinsics(module)) {
    const operation = ir.nameOf(intrinsic).match(/^llvm\.va_(start|copy|end)/)?.[1];
    for (const call of operation ? ir.callsTo(intrinsic) : []) {
      makeRoom(module, ir.operand(call, 0), list);
      const [fn, storage] = [ir.functionOf(call), ir.operand(call, 0)];
      if (operation === 'start') {
        const buffer = buffers.get(fn) ?? ir.atEntry(fn, (entry) => entry.load(ir.pointerType(), handOver(module), 8));
        buffers.set(fn, buffer);
        ir.before(call, (builder) =>
          list.start(builder, storage, buffer, signatureOf(fn).parameters.flatMap(halvesOf)),
        );
      } else if (operation === 'copy') {
        ir.before(call, (builder) => builder.copy(storage, ir.operand(call, 1), list.size));
      }
      ir.erase(call);
    }
  }
}

function expandVaArg(instruction: ir.Value, list: VaList): void {
  const type = ir.typeOf(instruction);
  const whole = { shape: shapeOf(type) };
  const value = ir.before(instruction, (builder) => {
    const next = (slot: Slot, as: ir.Type): ir.Value =>
      builder.load(as, list.next(builder, ir.operand(instruction, 0), slot));
    if (list.isIndirect?.(whole)) return builder.load(type, next({ shape: 'ptr' }, ir.pointerType()));
    const halves = pairOf(whole.shape)?.map((half) => next(half, typeOfShape(half.shape)));
    return halves?.reduce((pair, half, field) => builder.insert(pair, half, field), ir.zero(type)) ?? next(whole, type);
  });
  ir.replaceInstruction(instruction, value);
}

/** `foreign` gives the convention of each callee that a module of another ABI defines. */
export function expandVariadics(module: ir.Module, convention: Convention, foreign: Map<string, Convention>): void {
  const own = VA_LISTS[convention];
  const listFor = (call: ir.Value): VaList =>
    VA_LISTS[
      (foreign.size > 0 && ir.isFunction(ir.callee(call)) && foreign.get(ir.nameOf(ir.callee(call)))) || convention
    ];
  const isIntrinsic = (value: ir.Value): boolean => ir.isFunction(value) && ir.intrinsicId(value) !== 0;

  expandListOperations(module, own);
  for (const fn of ir.definedFunctions(module)) {
    const packings: Packing[] = [];
    for (const instruction of ir.instructions(fn)) {
      const opcode = ir.opcode(instruction);
      if (opcode === ir.Opcode.vaArg) expandVaArg(instruction, own);
      else if (
        opcode === ir.Opcode.call &&
        ir.isVariadic(ir.callType(instruction)) &&
        !isIntrinsic(ir.callee(instruction))
      ) {
        packings.push(planPacking(instruction, listFor(instruction)));
      }
    }
    expandCalls(module, fn, packings);
  }
  for (const fn of ir.functions(module)) {
    if (ir.isVariadic(ir.valueType(fn)) && !isIntrinsic(fn)) expandFunction(module, fn);
  }
}
