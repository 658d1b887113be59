// Where a module is cut. Each function draws a lot from its own code, and a run of functions that is too long is cut after
// the one with the best lot. So an edit seldom moves a cut, and never one that is far from it.
import { type SymbolNode, totalSize } from '../../model/pieces.ts';

/** A module with fewer instructions, a third of a second's for each target, stays whole. */
const SMALLEST_TO_CUT = 8000;

interface Group {
  members: SymbolNode[];
  size: number;
  /** The lowest wins. */
  lot: number;
}

/**
 * Every piece has a cost of its own, in time and in calls to the store, so a larger module has larger pieces too. In powers
 * of two, so that an edit hardly ever changes it.
 */
const largestPiece = (total: number): number => 2 ** Math.max(10, Math.floor(Math.log2(12 * Math.sqrt(total))));

/** For each node, the list of all that must be in one piece with it. */
function tieTogether(nodes: SymbolNode[]): Map<SymbolNode, SymbolNode[]> {
  const ties = new Map(nodes.map((node) => [node, [node]]));
  for (const node of nodes) {
    for (const held of node.holds ?? []) {
      const both = [node, nodes[held] as SymbolNode].map((each) => ties.get(each) as SymbolNode[]);
      const [few, many] = both.sort((a, b) => a.length - b.length) as [SymbolNode[], SymbolNode[]];
      if (few === many) continue;
      for (const member of few) {
        ties.set(member, many);
        many.push(member);
      }
    }
  }
  return ties;
}

function cut(groups: Group[], largest: number): Group[][] {
  const total = totalSize(groups);
  if (total <= largest) return [groups];
  let [before, end, best] = [0, 0, Number.POSITIVE_INFINITY];
  for (const [index, { size, lot }] of groups.entries()) {
    before += size;
    if (Math.min(before, total - before) >= largest / 5 && lot < best) [end, best] = [index + 1, lot];
  }
  return end === 0 ? [groups] : [groups.slice(0, end), groups.slice(end)].flatMap((half) => cut(half, largest));
}

/**
 * Sets each definition's piece, and returns how many there are. The functions are the first nodes, and `fingerprints` gives
 * a number from 0 to 1 for each.
 */
export function choosePieces(nodes: SymbolNode[], fingerprints: () => number[]): number {
  const total = totalSize(nodes);
  if (total < SMALLEST_TO_CUT) return 1;
  const ties = tieTogether(nodes);
  const left = new Set(nodes.filter(({ piece }) => piece !== undefined));
  const take = (node: SymbolNode): SymbolNode[] =>
    (left.has(node) ? (ties.get(node) ?? []) : []).filter((member) => left.delete(member));

  const groups = fingerprints().flatMap((fingerprint, place): Group[] => {
    const members = take(nodes[place] as SymbolNode);
    const size = totalSize(members);
    // A large function is as likely to win as small ones of the same size together.
    return members.length > 0 ? [{ members, size, lot: -Math.log(1 - fingerprint) / size }] : [];
  });
  const pieces = cut(groups, largestPiece(total)).map((run) => run.flatMap(({ members }) => members));
  // Data goes with the first code that uses it, and what no code uses goes last.
  for (const members of pieces) {
    for (const { uses } of members) {
      for (const data of uses.flatMap((used) => take(nodes[used] as SymbolNode))) members.push(data);
    }
  }
  if (pieces.length === 1) return 1;
  if (left.size > 0) pieces.push([...left]);
  for (const [piece, members] of pieces.entries()) for (const node of members) node.piece = piece;
  return pieces.length;
}
