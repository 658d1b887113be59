// Which of the modules' code a program needs. It is all that the entry point, the constructors and the built-in libraries can
// reach, and of a function that several modules define, such as a C++ template's, only the copy that the linker will take.
import type { Lowered, Selection, SymbolNode } from '../../model/pieces.ts';
import { objectName } from '../../model/symbol-names.ts';
import type { BuiltInSymbols } from './symbol-table.ts';

export interface ModuleToLink {
  lowered: Lowered;
  /** No piece of it is trimmed for this program, though one may be left out. */
  staysWhole?: boolean;
}

/** Names that the start-up code, the runtime or code generation may refer to unseen. `_Z` and `_R` begin mangled ones. */
const IMPLEMENTATION = /^(_[^ZR]|ne_|llvm\.)/;

/** A trimmed piece is another object for each set of omissions, so a piece is trimmed only where that saves enough. */
const LEAST_SAVING = { instructions: 300, share: 1 / 4 };

type Place = [module: number, node: number];

function findNeeded(modules: SymbolNode[][], isRoot: (name: string) => boolean): Set<number>[] {
  const nodeAt = ([module, place]: Place): SymbolNode | undefined => modules[module]?.[place];
  const linked = new Map<string, Place>();
  const waiting: Place[] = [];
  for (const [module, nodes] of modules.entries()) {
    for (const [place, { name, weak, piece }] of nodes.entries()) {
      if (name === undefined || piece === undefined) continue;
      // Every module's list is kept.
      if (name === 'llvm.used') waiting.push([module, place]);
      const holder = linked.get(name);
      if (!holder || (!weak && nodeAt(holder)?.weak)) linked.set(name, [module, place]);
    }
  }
  for (const [name, place] of linked) if (isRoot(name)) waiting.push(place);

  const needed = modules.map(() => new Set<number>());
  for (const [module, place] of waiting) {
    const node = nodeAt([module, place]);
    if (!node || needed[module]?.has(place)) continue;
    needed[module]?.add(place);
    for (const held of node.holds ?? []) waiting.push([module, held]);
    for (const used of node.uses) {
      const name = nodeAt([module, used])?.name;
      const definition = name === undefined ? ([module, used] as Place) : linked.get(name);
      if (definition) waiting.push(definition);
    }
  }
  return needed;
}

const sizeOf = (nodes: SymbolNode[]): number => nodes.reduce((sum, { size }) => sum + size, 0);

/** The pieces that have something needed in them. */
export function selectPieces(
  { lowered: { nodes }, staysWhole }: ModuleToLink,
  isNeeded: (node: SymbolNode, place: number) => boolean,
): Selection[] {
  const needed = new Set(nodes.filter(isNeeded));
  const selections = [...Map.groupBy(nodes, ({ piece }) => piece)].flatMap(([piece, members]): Selection[] => {
    const kept = members.filter((node) => needed.has(node));
    if (piece === undefined || kept.length === 0) return [];
    const [all, size] = [sizeOf(members), sizeOf(kept)];
    const isWorthIt = !staysWhole && all - size >= Math.max(LEAST_SAVING.instructions, all * LEAST_SAVING.share);
    if (!isWorthIt) return [{ piece, omit: [], size: all }];
    return [{ piece, omit: members.flatMap((node, place) => (needed.has(node) ? [] : [place])), size }];
  });
  return selections.sort((a, b) => a.piece - b.piece);
}

/** For each module, in link order. `roots` are needed whether or not anything refers to them. */
export function selectCode(modules: ModuleToLink[], builtIn: BuiltInSymbols, roots: string[]): Selection[][] {
  const named = new Set(roots.map(objectName));
  const libraries = [builtIn.runtime, builtIn.libc, builtIn.cxx];
  const needed = findNeeded(
    modules.map(({ lowered }) => lowered.nodes),
    (name) => named.has(name) || IMPLEMENTATION.test(name) || libraries.some((symbols) => symbols?.has(name)),
  );
  return modules.map((module, index) => selectPieces(module, (_, place) => needed[index]?.has(place) === true));
}
