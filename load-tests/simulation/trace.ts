import type { Target } from '#shared/targets';

/** One piece of a build. Times are of one core. */
export interface TracedPiece {
  /** None for preparing a module. */
  target?: Target;
  ms: number;
  /** What the compiler expected, which is all that a translator knows beforehand. */
  estimateMs: number;
  packedBytes: number;
  resultBytes: number;
  /** The piece that it could not begin without, by its place in the list; or every module. */
  after?: number | 'all';
}

/** What a build with nothing cached consists of. */
export interface Trace {
  name: string;
  pieces: TracedPiece[];
  linkMs: Partial<Record<Target, number>>;
  /** Unpacking before the first piece, and bundling after the last link. */
  ownMs: number;
}

/** A program with so many times the modules, whose links take as many times as long. */
export function multiplied({ name, pieces, linkMs, ownMs }: Trace, times: number): Trace {
  const copy = (_: unknown, index: number): TracedPiece[] =>
    pieces.map(({ after, ...piece }) => ({
      ...piece,
      after: typeof after === 'number' ? after + index * pieces.length : after,
    }));
  return {
    name: `${name} × ${times}`,
    pieces: Array.from({ length: times }, copy).flat(),
    linkMs: Object.fromEntries(Object.entries(linkMs).map(([target, ms]) => [target, ms * times])),
    ownMs: ownMs * times,
  };
}
