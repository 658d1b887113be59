export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

const ascending = (values: number[]): Float64Array => Float64Array.from(values).sort();

/** By nearest rank, so that each is a value that was seen. NaN when there are none. */
export function percentiles(values: number[], percents: number[]): number[] {
  const sorted = ascending(values);
  return percents.map((percent) => sorted[Math.ceil((percent * sorted.length) / 100) - 1] ?? Number.NaN);
}

export function median(values: number[]): number {
  const sorted = ascending(values);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

/** Of the least-squares line. */
export function slope(points: [x: number, y: number][]): number {
  const meanX = sum(points.map(([x]) => x)) / points.length;
  return sum(points.map(([x, y]) => (x - meanX) * y)) / sum(points.map(([x]) => (x - meanX) ** 2));
}
