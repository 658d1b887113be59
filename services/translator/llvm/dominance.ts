// Which blocks every path to a block must pass through, by Cooper, Harvey and Kennedy's iteration.
import { successors } from './edges.ts';
import { type Block, bind, type Value } from './ffi.ts';
import { blocks } from './instructions.ts';

const eraseUnreachable = bind(
  '_ZN4llvm26EliminateUnreachableBlocksERNS_8FunctionEPNS_14DomTreeUpdaterEb',
  'bool',
  'Value',
  'Opaque?',
  'bool',
);

/** A block, and the blocks that it dominates: those from its own place in the list up to, but without, `end`. */
export interface Dominator {
  block: Block;
  end: number;
}

interface Node {
  block: Block;
  /** Falls along every edge but a loop's way back. */
  rank: number;
  predecessors: Node[];
  parent?: Node;
  size: number;
  /** Where the next of its children goes in the list. */
  free: number;
}

/** With no recursion, since a path may have any length. */
function inPostOrder(entry: Block): Node[] {
  const [nodes, order] = [new Map<Block, Node>(), [] as Node[]];
  const path: { node: Node; unvisited: Block[] }[] = [];
  const enter = (block: Block): Node => {
    const node = { block, rank: 0, predecessors: [], size: 1, free: 0 };
    nodes.set(block, node);
    path.push({ node, unvisited: successors(block) });
    return node;
  };
  enter(entry);
  for (let last = path.at(-1); last; last = path.at(-1)) {
    const next = last.unvisited.pop();
    if (next) (nodes.get(next) ?? enter(next)).predecessors.push(last.node);
    else last.node.rank = order.push(path.pop()?.node as Node);
  }
  return order;
}

function commonDominator(first: Node, second: Node): Node {
  let [a, b] = [first, second];
  while (a !== b) {
    if (a.rank < b.rank) a = a.parent as Node;
    else b = b.parent as Node;
  }
  return a;
}

/** The function's blocks, each before all that it dominates. It erases the blocks that nothing reaches. */
export function inDominanceOrder(fn: Value): Dominator[] {
  eraseUnreachable(fn, 0, false);
  const [entry, ...rest] = inPostOrder(blocks(fn)[0] as Block).reverse() as [Node, ...Node[]];
  // The deepest first, so that a block with many predecessors climbs the tree once.
  for (const { predecessors } of rest) predecessors.sort((a, b) => a.rank - b.rank);
  for (let changed = true; changed; ) {
    changed = false;
    for (const node of rest) {
      const parent = node.predecessors.filter((from) => from.parent || from === entry).reduce(commonDominator);
      changed ||= parent !== node.parent;
      node.parent = parent;
    }
  }
  for (const node of rest.toReversed()) (node.parent as Node).size += node.size;
  const list: Dominator[] = new Array(entry.size);
  for (const node of [entry, ...rest]) {
    const start = node.parent?.free ?? 0;
    if (node.parent) node.parent.free += node.size;
    node.free = start + 1;
    list[start] = { block: node.block, end: start + node.size };
  }
  return list;
}
