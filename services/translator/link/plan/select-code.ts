// Which of the modules' code a program needs. It is all that the entry point, the constructors and the built-in libraries can
// reach, and of a function that several modules define, such as a C++ template's, only the copy that the linker will take.
import { type Lowered, type Selection, type SymbolNode, totalSize } from '../../model/pieces.ts';
import { objectName, STARTS_THREAD } from '../../model/symbol-names.ts';
import type { BuiltInSymbols } from './symbol-table.ts';

export interface ModuleToLink {
  lowered: Lowered;
  /** No piece of it is trimmed for this program, though one may be left out. */
  staysWhole?: boolean;
}

/** A definition is `spare` if another module's is linked under its name. */
type Fate = 'needed' | 'spare' | 'unreached';
type Place = [module: number, node: number];

/** Names that the start-up code, the runtime or code generation may refer to unseen. `_Z` and `_R` begin mangled ones. */
const IMPLEMENTATION = /^(_[^ZR]|ne_)/;

/**
 * A trimmed piece is another object for each set of omissions, so the first of these that saves enough is taken. What is
 * reached changes with edits to other modules, and far more often than what is spare.
 */
const TRIMS: { omits: Fate[]; instructions: number; share: number }[] = [
  { omits: ['spare', 'unreached'], instructions: 300, share: 1 / 4 },
  { omits: ['spare'], instructions: 50, share: 0 },
];

/** For each name, the first strong definition, or else the first. */
function findLinked(modules: SymbolNode[][]): Map<string, Place> {
  const [strong, weak] = [new Map<string, Place>(), new Map<string, Place>()];
  for (const [module, nodes] of modules.entries()) {
    for (const [place, node] of nodes.entries()) {
      const found = node.weak ? weak : strong;
      if (node.name !== undefined && node.piece !== undefined && !found.has(node.name)) {
        found.set(node.name, [module, place]);
      }
    }
  }
  return new Map([...weak, ...strong]);
}

function findFates(modules: SymbolNode[][], isRoot: (name: string) => boolean): Fate[][] {
  const linked = findLinked(modules);
  const fates = modules.map((nodes, module) => {
    const held = new Set(nodes.flatMap(({ holds = [] }) => holds));
    return nodes.map(({ name = '', weak }, place): Fate => {
      return weak && linked.get(name)?.[0] !== module && !held.has(place) ? 'spare' : 'unreached';
    });
  });
  const waiting = [
    ...[...linked].flatMap(([name, place]) => (isRoot(name) ? [place] : [])),
    ...modules.flatMap((nodes, module) =>
      nodes.flatMap(({ kept, uses }, place): Place[] => (kept && uses.length > 0 ? [[module, place]] : [])),
    ),
  ];
  for (const [module, place] of waiting) {
    const [nodes = [], own = []] = [modules[module], fates[module]];
    const node = nodes[place];
    if (!node || own[place] === 'needed') continue;
    own[place] = 'needed';
    for (const held of node.holds ?? []) waiting.push([module, held]);
    for (const used of node.uses) {
      const name = nodes[used]?.name;
      const definition = name === undefined ? ([module, used] as Place) : linked.get(name);
      if (definition) waiting.push(definition);
    }
  }
  return fates;
}

/** The pieces that have something needed in them. */
export function selectPieces(
  { lowered: { nodes }, staysWhole }: ModuleToLink,
  fateOf: (node: SymbolNode, place: number) => Fate | undefined,
): Selection[] {
  const judged = nodes.map((node, place) => ({ piece: node.piece, size: node.size, fate: fateOf(node, place) }));
  const selections = [...Map.groupBy(judged, ({ piece }) => piece)].flatMap(([piece, members]): Selection[] => {
    if (piece === undefined || !members.some(({ fate }) => fate === 'needed')) return [];
    const size = totalSize(members);
    for (const { omits, instructions, share } of staysWhole ? [] : TRIMS) {
      const isOmitted = ({ fate }: { fate?: Fate }): boolean => omits.some((each) => each === fate);
      const saved = totalSize(members.filter(isOmitted));
      if (saved < Math.max(instructions, size * share)) continue;
      return [{ piece, omit: members.flatMap((member, at) => (isOmitted(member) ? [at] : [])), size: size - saved }];
    }
    return [{ piece, omit: [], size }];
  });
  return selections.sort((a, b) => a.piece - b.piece);
}

export interface SelectedCode {
  selections: Selection[];
  /** Whether what is needed of it can start a thread. */
  startsThreads: boolean;
}

/** For each module, in link order. `roots` are needed whether or not anything refers to them. */
export function selectCode(modules: ModuleToLink[], builtIn: BuiltInSymbols, roots: string[]): SelectedCode[] {
  const named = new Set(roots.map(objectName));
  const libraries = [builtIn.runtime, builtIn.libc, builtIn.cxx];
  const fates = findFates(
    modules.map(({ lowered }) => lowered.nodes),
    (name) => named.has(name) || IMPLEMENTATION.test(name) || libraries.some((symbols) => symbols?.has(name)),
  );
  return modules.map((module, index) => {
    const fateOf = (_: SymbolNode, place: number): Fate | undefined => fates[index]?.[place];
    const { nodes } = module.lowered;
    const starter = nodes.flatMap(({ name = '' }, place) => (STARTS_THREAD.test(name) ? [place] : []));
    return {
      selections: selectPieces(module, fateOf),
      startsThreads: starter.some((used) =>
        nodes.some((node, place) => fateOf(node, place) === 'needed' && node.uses.includes(used)),
      ),
    };
  });
}
