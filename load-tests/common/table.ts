/** The first row is the heading. */
export type Table = string[][];

/** Three significant digits, or all of a larger whole part. */
export function figure(value: number | undefined): string {
  if (value === undefined || !Number.isFinite(value)) return '-';
  return value.toLocaleString('en-US', value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });
}

export function plainTable(table: Table): string {
  const widthOf = (column: number): number => Math.max(...table.map((row) => row[column]?.length ?? 0));
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ');
  return table.map((row) => line(row).trimEnd()).join('\n');
}

export function markdownTable([heading = [], ...rows]: Table): string {
  return [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}
