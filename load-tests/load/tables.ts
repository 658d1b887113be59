// The report's tables, for the terminal and for the page.
import { figure, type Table } from '../common/table.ts';
import type { LoadReport } from './run-load.ts';
import type { Spread } from './summary.ts';

const LABELS: Record<string, string> = {
  new: 'New upload, to ready',
  changed: 'One module changed, to ready',
  repeat: 'Repeated upload, to ready',
  download: 'Download',
  queue: 'queue wait',
};

function spreadTable(heading: string, spreads: Record<string, Spread>): Table {
  const rows = Object.entries(spreads).map(([name, { count, p50, p95, p99, max }]) => [
    LABELS[name] ?? name,
    ...[count, p50, p95, p99, max].map(figure),
  ]);
  return [[heading, 'Count', 'p50', 'p95', 'p99', 'Max'], ...rows];
}

function figureTable(heading: string[], rows: [string, ...number[]][]): Table {
  return [heading, ...rows.map(([name, ...values]) => [name, ...values.map(figure)])];
}

export function tablesOf(report: LoadReport): Table[] {
  const { counts, cache, memory } = report;
  return [
    figureTable(
      ['Throughput', ''],
      [
        ['Builds a second', report.buildsPerSecond],
        ['Requests a second', report.requestsPerSecond],
        ['Seconds, with draining', report.seconds],
        ['Module cache hits', cache.hits],
        ['Module cache misses', cache.misses],
        ['Cores used by the generator', report.generatorCores],
      ],
    ),
    figureTable(
      ['Requests', 'Count'],
      [
        ['Sent', counts.offered],
        ['Succeeded', counts.succeeded],
        ['Throttled (429)', counts.throttled],
        ['Errors', counts.errors],
        ['Digests checked', counts.digests],
        ['Builds run on all targets', counts.ran],
      ],
    ),
    figureTable(
      ['Uploads', 'Count'],
      [
        ['Accepted', counts.accepted],
        ['Built', counts.built],
        ['Begun more than once', counts.builtTwice],
        ['Lost', counts.lost],
        ['Failed', counts.failed],
        ['Wrong', counts.wrong],
      ],
    ),
    spreadTable('Latency, in ms', report.latencyMs),
    spreadTable('Stages, in ms', report.stagesMs),
    figureTable(
      ['Memory, in MiB', 'Peak', 'Trend a minute'],
      Object.entries(memory).map(([part, use]) => [part, use.peakMiB, use.trendMiBPerMinute]),
    ),
    figureTable(['Errors', 'Count'], Object.entries(report.errorCauses)),
  ].filter((table) => table.length > 1);
}

export function verdictOf({ passed, counts: { lost, failed, wrong } }: LoadReport): string {
  if (passed) return 'Passed: no build was lost or wrong.';
  return lost + failed + wrong > 0
    ? `Failed: ${lost} lost, ${failed} failed, ${wrong} wrong.`
    : 'Failed: no request succeeded.';
}
