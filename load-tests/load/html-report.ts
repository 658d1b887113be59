import { readFileSync } from 'node:fs';
import { html, raw } from 'hono/html';
import type { Table } from '../common/table.ts';
import { type Html, type Lines, plot } from './plot.ts';
import type { LoadReport } from './run-load.ts';
import type { Interval } from './summary.ts';
import { tablesOf, verdictOf } from './tables.ts';

function htmlTable([heading = [], ...rows]: Table): Html {
  return html`<table>
    <tr>${heading.map((cell) => html`<th>${cell}</th>`)}</tr>
    ${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}
  </table>`;
}

function plotsOf({ timeline, seconds, memory, counts }: LoadReport): (Html | '')[] {
  const line = (pick: (interval: Interval) => number): Lines[string] => timeline.map((it) => [it.at, pick(it)]);
  const latency = (['p50', 'p95', 'p99'] as const).map((rank) => [rank, line((it) => it.latencyMs[rank])]);
  const parts = Object.entries(memory).map(([part, { samples }]) => [part, samples]);
  return [
    plot('Done each second', seconds, {
      requests: line((it) => it.requestsPerSecond),
      builds: line((it) => it.buildsPerSecond),
    }),
    plot(counts.accepted > 0 ? 'Upload to ready, in ms' : 'Download, in ms', seconds, Object.fromEntries(latency)),
    plot('Memory, in MiB', seconds, Object.fromEntries(parts)),
  ];
}

export async function htmlReport(report: LoadReport): Promise<string> {
  const page = await html`<!doctype html>
<html lang="en">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>ne-cloud load test</title>
  <style>${raw(readFileSync(new URL('report.css', import.meta.url), 'utf8'))}</style>
  <h1>ne-cloud load test</h1>
  <p>${report.description}<br>${report.hardware}</p>
  <h2 class="${report.passed ? 'passed' : 'failed'}">${verdictOf(report)}</h2>
  ${report.faults.map((fault) => html`<p>${fault}</p>`)}
  <section>${plotsOf(report)}</section>
  <section>${tablesOf(report).map(htmlTable)}</section>
</html>
`;
  return page.toString();
}
