// On Wasm a `ptr` is the low half of a pointer, which is all that a load, a store or a call through it needs. Wherever the
// value itself matters, an `i64` stands in, so that `(void *)-1`, a tag or a double keeps all its bits.
//
//   %p = load ptr, ptr %slot                  %wide = load i64, ptr %slot
//   %failed = icmp eq ptr %p, inttoptr (-1)   %failed = icmp eq i64 %wide, -1
//   %n = load i32, ptr %p               =>    %p = inttoptr %wide;  %n = load i32, ptr %p
//   store ptr %p, ptr %other                  store i64 (ptrtoint %p), ptr %other      ; by now it is known to be an address
import * as ir from '../../llvm/ir.ts';
import { KnownAddresses, type Step, stepsOf } from './known-addresses.ts';
import { WideTypes } from './wide-types.ts';
import { wideConstant, wideInstruction } from './wide-values.ts';

const { Opcode } = ir;

/** These give a right low half from the low halves of their operands. */
const WORK_NARROW: number[] = [
  ...[Opcode.load, Opcode.getelementptr, Opcode.phi, Opcode.select, Opcode.freeze],
  ...[Opcode.inttoptr, Opcode.alloca, Opcode.call],
];
const USE_ADDRESSES: number[] = [Opcode.load, Opcode.call, Opcode.indirectbr];
const TO_INTEGER: number[] = [Opcode.ptrtoint, Opcode.ptrtoaddr];

/** Whether the operand is needed whole, if the instruction is. */
const takesValue = ({ opcode }: Step, index: number): boolean =>
  opcode === Opcode.store ? index === 0 : !USE_ADDRESSES.includes(opcode);

class Widening {
  readonly #fn: ir.Value;
  readonly #types: WideTypes;
  readonly #steps: Step[];
  readonly #stepOf: Map<ir.Value, Step>;
  readonly #addresses: KnownAddresses;
  /** What takes the place of an instruction or a constant. */
  readonly #wide = new Map<ir.Value, ir.Value>();

  constructor(fn: ir.Value, types: WideTypes) {
    this.#fn = fn;
    this.#types = types;
    this.#steps = stepsOf(fn);
    this.#stepOf = new Map(this.#steps.map((step) => [step.value, step]));
    this.#addresses = new KnownAddresses(types, this.#steps);
  }

  run(): void {
    const whole = this.#findWhole();
    for (const step of this.#steps) this.#rewrite(step, whole.has(step));
    for (const step of whole) if (step.opcode === Opcode.phi) this.#fillPhi(step);
    for (const { value } of this.#steps.toReversed()) this.#retire(value);
  }

  /** A phi uses each operand at the end of the block that it comes from. */
  #userOf(step: Step, index: number): Step {
    if (step.opcode !== Opcode.phi) return step;
    return this.#stepOf.get(ir.terminator(ir.incomingBlock(step.value, index))) as Step;
  }

  #typeOf(value: ir.Value): ir.Type {
    return this.#stepOf.get(value)?.type ?? ir.typeOf(value);
  }

  #isAddress(value: ir.Value, user: Step): boolean {
    return this.#typeOf(value) === this.#types.pointer && this.#addresses.has(value, user.place);
  }

  #needsWholePointers({ value, opcode, type, operands: [first] }: Step): boolean {
    if (type === this.#types.pointer) {
      if (opcode === Opcode.getelementptr) return this.#types.wouldShrink(ir.gepSourceType(value));
      return !WORK_NARROW.includes(opcode);
    }
    if (this.#types.holdsPointers(type)) return true;
    return !!first && !USE_ADDRESSES.includes(opcode) && this.#types.holdsPointers(this.#typeOf(first));
  }

  /** The instructions that must work on all 64 bits. */
  #findWhole(): Set<Step> {
    const whole = new Set(this.#steps.filter((step) => this.#needsWholePointers(step)));
    for (const step of whole) {
      for (const [index, operand] of step.operands.entries()) {
        const source = this.#stepOf.get(operand);
        if (source?.type !== this.#types.pointer || whole.has(source) || !takesValue(step, index)) continue;
        if (!this.#isAddress(operand, this.#userOf(step, index))) whole.add(source);
      }
    }
    return whole;
  }

  #wideConstant(constant: ir.Value): ir.Value {
    const wide =
      this.#wide.get(constant) ?? ir.atEntry(this.#fn, (entry) => wideConstant(entry, this.#types, constant));
    this.#wide.set(constant, wide);
    return wide;
  }

  #wideOperand(value: ir.Value, user: Step): ir.Value {
    if (this.#isAddress(value, user)) {
      return ir.before(user.value, (builder) => builder.cast(Opcode.ptrtoint, value, this.#types.word));
    }
    if (this.#stepOf.has(value)) return this.#wide.get(value) ?? value;
    const isUnchanged = !ir.isCompoundConstant(value) && !this.#types.holdsPointers(ir.typeOf(value));
    return isUnchanged ? value : this.#wideConstant(value);
  }

  /** A constant may compute on pointers too. */
  #narrowOperand(value: ir.Value, user: Step): ir.Value {
    if (this.#stepOf.has(value) || !ir.isCompoundConstant(value) || this.#isAddress(value, user)) return value;
    const wide = this.#wideConstant(value);
    if (ir.typeOf(value) !== this.#types.pointer) return wide;
    return ir.isInstruction(wide) ? this.#narrowed(wide) : ir.constantPointer(wide, this.#types.pointer);
  }

  #narrowed(wide: ir.Value): ir.Value {
    const place = ir.opcode(wide) === Opcode.phi ? ir.firstAfterPhis(ir.blockOf(wide)) : ir.nextInstruction(wide);
    return ir.before(place as ir.Value, (builder) => builder.cast(Opcode.inttoptr, wide, this.#types.pointer));
  }

  #rewrite(step: Step, isWhole: boolean): void {
    const { value, opcode, type, operands } = step;
    const isRemade = isWhole && (TO_INTEGER.includes(opcode) || this.#types.holdsPointers(type));
    const parts = operands.map((operand, index) =>
      isWhole && opcode !== Opcode.phi && takesValue(step, index)
        ? this.#wideOperand(operand, step)
        : this.#narrowOperand(operand, step),
    );
    for (const [index, part] of parts.entries()) {
      const staysNarrow = isRemade && opcode !== Opcode.load;
      if (part !== operands[index] && !staysNarrow) ir.setOperand(value, index, part);
    }
    if (isRemade) {
      this.#wide.set(
        value,
        ir.before(value, (builder) => wideInstruction(builder, this.#types, value, parts)),
      );
    } else if (opcode === Opcode.alloca && this.#types.wouldShrink(ir.allocatedType(value))) {
      const room = this.#types.of(ir.allocatedType(value));
      this.#wide.set(
        value,
        ir.before(value, (builder) => builder.alloca(room, ir.alignment(value), parts[0])),
      );
    }
  }

  #fillPhi(step: Step): void {
    // A block that leads here twice must bring the same value both times.
    const brought = new Map<Step, ir.Value>();
    for (const [index, operand] of step.operands.entries()) {
      const end = this.#userOf(step, index);
      const value = brought.get(end) ?? this.#wideOperand(operand, end);
      brought.set(end, value);
      ir.addIncomingValue(this.#wide.get(step.value) as ir.Value, { value, from: ir.blockOf(end.value) });
    }
  }

  /** Its users have gone before it, so any that are left want its low half. */
  #retire(old: ir.Value): void {
    const wide = this.#wide.get(old);
    if (!wide) return;
    const type = ir.typeOf(old);
    if (type === ir.typeOf(wide)) ir.replaceInstruction(old, wide);
    else if (type !== this.#types.pointer || !ir.isUsed(old)) ir.replaceInstruction(old, ir.poison(type));
    else if (ir.opcode(old) === Opcode.phi) ir.replaceInstruction(old, this.#narrowed(wide));
    // A field's address stays as it is, to become the offset of a load.
    else if (!ir.isInstruction(ir.operand(old, 0)) || this.#addresses.rootOf(old) === old) {
      ir.replaceInstruction(
        old,
        ir.before(old, (builder) => builder.cast(Opcode.inttoptr, wide, type)),
      );
    }
  }
}

function widenInitializer(types: WideTypes, variable: ir.Value): void {
  const old = ir.initializer(variable);
  if (!old || ir.linkage(variable) === ir.Linkage.appending) return;
  const wide = ir.nowhere((builder) => wideConstant(builder, types, old));
  if (ir.isInstruction(wide)) throw new Error('A variable starts with an address that no linker can write');
  if (wide !== old) ir.replaceInitializer(variable, wide);
}

/** No signature may hold a pointer any more, nor may any instruction be atomic. */
export function widenPointers(module: ir.Module): void {
  const types = new WideTypes(module);
  for (const fn of ir.definedFunctions(module)) new Widening(fn, types).run();
  for (const variable of ir.variables(module)) widenInitializer(types, variable);
}
