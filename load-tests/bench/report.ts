import { STAGES } from '#shared/builds/build-record';
import { figure, type Table } from '../common/table.ts';
import type { Measure, Result } from './result.ts';

export interface BenchReport {
  formatVersion: 1;
  hardware: string;
  toolchain: string;
  /** Over the minute before the run. Much above 0, the figures are noise. */
  loadAverage: number;
  seconds: number;
  results: (Result & { row: string })[];
  failures: string[];
}

function targetText({ target, baseline, unit }: Result): string {
  if (!target) return '';
  const suffix = baseline ? '×' : ` ${unit}`;
  if ('atLeast' in target) return `≥ ${target.atLeast}${suffix}`;
  return 'atMost' in target ? `≤ ${target.atMost}${suffix}` : `< ${figure(target.under)}${suffix}`;
}

const named = ({ name, median }: Measure, unit: string): string => `${name}: ${figure(median)} ${unit}`;

function resultRow(result: Result): string[] {
  const { work, unit, ours, baseline, ratio, relation, met } = result;
  return [
    work,
    `${figure(ours.median)} ${unit}`,
    baseline ? named(baseline, unit) : '',
    ratio === undefined ? '' : `${figure(ratio)}× ${relation ?? 'as much'}`,
    targetText(result),
    met === undefined ? '' : met ? 'yes' : 'NO',
    String(ours.samples.length),
  ];
}

export function renderReport(report: BenchReport, render: (table: Table) => string): string {
  const { results, hardware, toolchain, loadAverage, seconds } = report;
  const stages = results.flatMap(({ work, stages }) =>
    stages ? [[work, ...STAGES.map((stage) => figure(stages[stage]))]] : [],
  );
  const notes = results.flatMap(({ work, unit, beside, note }) => {
    const remarks = [...beside.map((measure) => named(measure, unit)), ...(note ? [note] : [])];
    return remarks.length > 0 ? [[work, remarks.join('; ')]] : [];
  });
  const tables = [
    [['Work', 'ne-cloud', 'Against', 'Ratio', 'Target', 'Met', 'Samples'], ...results.map(resultRow)],
    [['Work', 'Beside it'], ...notes],
    [['Stages, in ms', ...STAGES], ...stages],
  ];
  const conditions = `The run took ${figure(seconds)} s, from a load average of ${figure(loadAverage)}.`;
  const footer = `Medians, on ${hardware}.\nToolchain ${toolchain}. ${conditions}`;
  return [...tables.filter((table) => table.length > 1).map(render), footer].join('\n\n');
}
