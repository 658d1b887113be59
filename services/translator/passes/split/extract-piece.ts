// Moves some of a module's definitions into a module of their own, whose bitcode depends on nothing but their code.
// It declares only what they use, in the order in which they do, and numbers the local symbols that other pieces share.
//
//   define internal void @7() { call void @93() }    =>    define hidden void @__ne_local.0() { call void @__ne_local.1() }
import * as ir from '../../llvm/ir.ts';
import { LOCAL, type Piece, type SymbolNode } from '../../model/pieces.ts';
import type { Uses } from './trace-uses.ts';

export interface Cutting extends Uses {
  module: ir.Module;
  places: Map<ir.Value, number>;
  /** The places of the symbols that a piece other than their own uses. */
  shared: Set<number>;
}

export function extractPiece({ module, globals, nodes, referrers, places, shared }: Cutting, members: number[]): Piece {
  const piece = ir.emptyModuleLike(module);
  const locals: number[] = [];
  const copies = new Map<ir.Value, ir.Value>();

  const add = (place: number, isDefined: boolean): ir.Value => {
    const [global, node] = [globals[place] as ir.Value, nodes[place] as SymbolNode];
    const isExposed = node.name === undefined && shared.has(place);
    // What `llvm.used` lists must have some name, and one that no symbol of the author's can need after it.
    const name = isExposed ? LOCAL + (locals.push(place) - 1) : (node.name ?? (ir.nameOf(global) && '__ne_used'));
    const copy = ir.addLike(piece, global, name);
    const keepsLinkage = !isExposed && (isDefined || node.piece === undefined);
    ir.setLinkage(copy, keepsLinkage ? ir.linkage(global) : ir.Linkage.external);
    if (isExposed) ir.setVisibility(copy, ir.Visibility.hidden);
    if (isDefined || !ir.isAlias(copy)) return copy;
    ir.setAliasee(copy, ir.operand(global, 0));
    return ir.makeDeclaration(piece, copy);
  };
  const inPiece = (value: ir.Value): ir.Value => {
    let copy = copies.get(value);
    if (copy) return copy;
    const place = places.get(value);
    if (place !== undefined) copy = add(place, false);
    else if (!referrers.has(value) || !ir.isCompoundConstant(value)) return value;
    else copy = ir.withOperands(value, ir.operands(value).map(inPiece));
    copies.set(value, copy);
    return copy;
  };

  for (const place of members) copies.set(globals[place] as ir.Value, add(place, true));
  for (const [global, copy] of [...copies]) {
    if (ir.isAlias(global)) ir.setAliasee(copy, inPiece(ir.operand(global, 0)));
    else if (!ir.isFunction(global)) ir.setInitializer(copy, inPiece(ir.initializer(global) as ir.Value));
    else {
      ir.moveFunction(global, copy);
      for (const instruction of ir.instructions(copy)) {
        if (!referrers.has(instruction)) continue;
        for (const [index, value] of ir.operands(instruction).entries()) {
          const replacement = inPiece(value);
          if (replacement !== value) ir.setOperand(instruction, index, replacement);
        }
      }
    }
  }
  return { bytes: ir.writeBitcode(piece), locals };
}
