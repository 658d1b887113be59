// A pointer that has been read or written through is an address, since no CPU would have got past it otherwise. From there
// on its upper half is zero, and need not be kept. That leaves most code as a compiler for wasm32 would have written it.
import * as ir from '../../llvm/ir.ts';
import type { WideTypes } from './wide-types.ts';

/** So many bytes from an address, a pointer still has 32 bits: no object lies at either end of memory. */
const NEAR = 4096;

/** An instruction. Its place is its index in the function's list, which has each before all that it dominates. */
export interface Step {
  value: ir.Value;
  opcode: number;
  type: ir.Type;
  operands: ir.Value[];
  place: number;
  /** The place after the last instruction that it dominates. */
  end: number;
}

export function stepsOf(fn: ir.Value): Step[] {
  const order = ir.inDominanceOrder(fn);
  const lists = order.map(({ block }) => ir.instructionsIn(block));
  const starts = [0];
  for (const list of lists) starts.push((starts.at(-1) as number) + list.length);
  return order.flatMap(({ end }, index) =>
    (lists[index] as ir.Value[]).map((value, offset) => ({
      value,
      opcode: ir.opcode(value),
      type: ir.typeOf(value),
      operands: ir.operands(value),
      place: (starts[index] as number) + offset,
      end: starts[end] as number,
    })),
  );
}

export class KnownAddresses {
  readonly #types: WideTypes;
  readonly #roots = new Map<ir.Value, ir.Value>();
  /** For each root, the accesses through it that no other one dominates, in order. */
  readonly #accesses = new Map<ir.Value, Step[]>();

  constructor(types: WideTypes, steps: Step[]) {
    this.#types = types;
    for (const step of steps) {
      if (step.opcode !== ir.Opcode.load && step.opcode !== ir.Opcode.store) continue;
      const root = this.rootOf(step.operands.at(-1) as ir.Value);
      const earlier = this.#accesses.get(root);
      if (!earlier) this.#accesses.set(root, [step]);
      else if ((earlier.at(-1) as Step).end <= step.place) earlier.push(step);
    }
  }

  /** How far it moves its base, if it is a `getelementptr` and that is a constant. */
  #distance(pointer: ir.Value): number {
    const isExpression = ir.valueKind(pointer) === ir.ValueKind.constantExpression;
    if ((isExpression ? ir.constantOpcode(pointer) : ir.opcode(pointer)) !== ir.Opcode.getelementptr) return Infinity;
    const [source, indices] = [ir.gepSourceType(pointer), ir.operands(pointer).slice(1)];
    const isPlain = (index: ir.Value): boolean =>
      ir.valueKind(index) === ir.ValueKind.constantInteger && ir.integerWidth(ir.typeOf(index)) <= 64;
    if (this.#types.wouldShrink(source) || !indices.every(isPlain)) return Infinity;
    return this.#types
      .termsOf(source, indices)
      .reduce((sum, { index, scale }) => sum + Math.abs(Number(ir.integerValue(index)) * Number(scale)), 0);
  }

  /** The pointer that this one is a few bytes from. */
  rootOf(pointer: ir.Value): ir.Value {
    let root = this.#roots.get(pointer);
    if (root) return root;
    root = pointer;
    for (let distance = this.#distance(root); distance <= NEAR; distance += this.#distance(root)) {
      root = ir.operand(root, 0);
    }
    this.#roots.set(pointer, root);
    return root;
  }

  /** Whether the pointer is sure to have 32 bits at that place. Only intrinsics still return pointers. */
  has(pointer: ir.Value, place: number): boolean {
    const root = this.rootOf(pointer);
    const kind = ir.valueKind(root);
    if (kind !== ir.ValueKind.instruction) return kind === ir.ValueKind.variable || kind === ir.ValueKind.argument;
    if (ir.opcode(root) === ir.Opcode.alloca || ir.isCall(root)) return true;
    return this.#accesses.get(root)?.some((access) => access.place <= place && place < access.end) ?? false;
  }
}
