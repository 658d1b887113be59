// Cuts a large module into pieces, which are compiled and cached one by one. The pieces depend on the module alone,
// never on the machine or the cache, so the program's bytes do not either.
import { hash } from 'node:crypto';
import * as ir from '../../llvm/ir.ts';
import { LOCAL, type Lowered, localName } from '../../model/pieces.ts';
import { choosePieces } from './choose-pieces.ts';
import { extractPiece } from './extract-piece.ts';
import { traceUses } from './trace-uses.ts';

/** The module is of no use afterwards. */
export function splitModule(module: ir.Module, whole: boolean): Lowered {
  const tailCalls = ir.definedFunctions(module).some((fn) => ir.blocks(fn).some(ir.endsInGuaranteedTailCall));
  const uses = traceUses(module);
  const { globals, nodes } = uses;
  const count = uses.isPlain && !whole ? choosePieces(nodes, () => ir.functions(module).map(ir.fingerprint)) : 1;
  if (count === 1) return { nodes, tailCalls, pieces: [{ bytes: ir.writeBitcode(module), locals: [] }] };

  const places = new Map(globals.map((global, place) => [global, place]));
  const shared = new Set(nodes.flatMap(({ piece, uses }) => uses.filter((used) => nodes[used]?.piece !== piece)));
  const members = Map.groupBy(nodes.keys(), (place) => nodes[place]?.piece);
  const cutting = { ...uses, module, places, shared };
  const pieces = Array.from({ length: count }, (_, piece) => extractPiece(cutting, members.get(piece) ?? []));
  return { nodes, tailCalls, pieces };
}

/** Without the definitions at the places in `omit`, whose code is never even decoded. */
export function loadPiece(bytes: Uint8Array, omit: number[] = []): ir.Module {
  let omitted: ir.Value[] = [];
  const module = ir.loadOwnBitcode(bytes, (lazy) => {
    const definitions = ir.globals(lazy).filter((global) => !ir.isDeclaration(global));
    omitted = omit.map((place) => definitions[place] as ir.Value);
    for (const fn of omitted.filter(ir.isFunction)) ir.makeDeclaration(lazy, fn);
  });
  for (const global of omitted) ir.makeDeclaration(module, global);
  // Or the object would still ask the linker for them.
  for (const global of omit.length > 0 ? ir.globals(module).filter(ir.isDeclaration) : []) {
    ir.removeDeadConstantUsers(global);
    if (!ir.isUsed(global)) ir.eraseGlobal(global);
  }
  const shared = ir.globals(module).filter((global) => ir.nameOf(global).startsWith(LOCAL));
  const digest = shared.length > 0 ? hash('sha256', bytes) : '';
  for (const global of shared) ir.setName(global, localName(digest, Number(ir.nameOf(global).slice(LOCAL.length))));
  return module;
}
