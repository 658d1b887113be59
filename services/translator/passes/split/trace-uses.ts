// Changes nothing. Finds which of a lowered module's globals each one refers to.
import * as ir from '../../llvm/ir.ts';
import type { SymbolNode } from '../../model/pieces.ts';

export interface Uses {
  globals: ir.Value[];
  /** One for each global. Every definition is in piece 0. */
  nodes: SymbolNode[];
  /** The instructions and constants that refer to a global, however deep inside them. */
  referrers: Set<ir.Value>;
  /** Whether all of them are of kinds that can be made to refer to another. */
  isPlain: boolean;
}

const DATA_BYTES_IN_AN_INSTRUCTION = 200;

function sizeOf(global: ir.Value): number {
  if (ir.isFunction(global)) return ir.instructionCount(global);
  const value = !ir.isAlias(global) && ir.initializer(global);
  return value && !ir.isZero(value) ? Math.floor(ir.variableSize(global) / DATA_BYTES_IN_AN_INSTRUCTION) : 0;
}

function describe(global: ir.Value): SymbolNode {
  const name = ir.isLocal(global) ? undefined : ir.nameOf(global);
  if (ir.isDeclaration(global)) return { name, size: 0, uses: [] };
  const weak = name !== undefined && ir.linkage(global) !== ir.Linkage.external;
  // Thread-local variables will share one section, which stays or goes as a whole.
  const kept = name === 'llvm.used' || (!ir.isFunction(global) && ir.isThreadLocal(global));
  return { name, weak: weak || undefined, kept: kept || undefined, piece: 0, size: sizeOf(global), uses: [] };
}

export function traceUses(module: ir.Module): Uses {
  const globals = ir.globals(module);
  const nodes = globals.map(describe);
  const places = new Map(globals.map((global, place) => [global, place]));
  const uses: Uses = { globals, nodes, referrers: new Set(), isPlain: true };

  /** Calls `found` with each global whose code or value has `value` in it, and with the instruction if there is one. */
  const trace = (
    value: ir.Value,
    found: (place: number, instruction?: ir.Value) => void,
    seen?: Set<ir.Value>,
  ): void => {
    for (const user of ir.users(value)) {
      const place = places.get(user);
      if (place !== undefined) {
        uses.isPlain &&= !ir.isFunction(user);
        found(place);
        continue;
      }
      uses.referrers.add(user);
      if (ir.opcode(user) !== 0) found(places.get(ir.functionOf(user)) as number, user);
      else if (!seen?.has(user)) {
        uses.isPlain &&= ir.isCompoundConstant(user);
        seen = (seen ?? new Set()).add(user);
        trace(user, found, seen);
      }
    }
  };

  for (const [used, global] of globals.entries()) {
    const note = (user: number, isHeld: boolean): void => {
      const node = nodes[user] as SymbolNode;
      if (node.uses.at(-1) !== used) node.uses.push(used);
      if (!isHeld || node.holds?.at(-1) === used) return;
      node.holds ??= [];
      node.holds.push(used);
    };
    // Code generation takes two declarations for distinct objects, which an alias or a weak definition may not be.
    const mayBeAnother = ir.isAlias(global) || nodes[used]?.weak;
    const needsIdentity = (instruction: ir.Value): boolean =>
      ir.isAlias(global) ? !ir.onlyCalls(instruction, global) : ir.opcode(instruction) === ir.Opcode.icmp;
    trace(global, (user, instruction) => {
      if (instruction) return note(user, mayBeAnother === true && needsIdentity(instruction));
      // The variables in `llvm.used` lie in sections, where their order matters.
      note(user, ir.isAlias(globals[user] as ir.Value) || nodes[user]?.name === 'llvm.used');
    });
    // No symbol can name a label.
    for (const block of ir.isFunction(global) ? ir.blocks(global) : []) {
      const label = ir.blockAddress(block);
      if (label) trace(label, (user) => note(user, true));
    }
  }
  return uses;
}
