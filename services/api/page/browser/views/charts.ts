// Bar charts that are tables, so that a screen reader gets the figures.

import type { BuildRecord } from '#shared/builds/build-record';
import { countOf } from '#shared/format/wording';
import { formatDuration } from '../figures.ts';
import { type Child, el } from '../widgets/dom.ts';
import { card, note } from '../widgets/parts.ts';
import { STAGE_LABELS, STAGES } from './stages.ts';

interface Bar {
  label: Child;
  figure: string;
  /** Fractions of the chart's width. */
  start: number;
  length: number;
  tone?: string;
}

export function chart(name: string, bars: Bar[]): HTMLElement {
  const rows = bars.map(({ label, figure, start, length, tone = '' }) => {
    const bar = el('span', { class: `bar ${tone}` });
    bar.style.setProperty('--start', String(start));
    bar.style.setProperty('--length', String(length));
    return el('tr', {}, el('th', { scope: 'row' }, label), el('td', { class: 'lane' }, bar), el('td', {}, figure));
  });
  return el('table', { class: 'chart', 'aria-label': name }, el('tbody', {}, rows));
}

export function totalTime({ timings }: BuildRecord): number {
  return STAGES.reduce((sum, stage) => sum + (timings[stage] ?? 0), 0);
}

/** A waterfall: each stage begins where the one before it ended. */
export function timesCard(build: BuildRecord): HTMLElement {
  const total = totalTime(build) || 1;
  let elapsed = 0;
  const bars = STAGES.flatMap((stage) => {
    const time = build.timings[stage];
    if (time === undefined) return [];
    const start = elapsed / total;
    elapsed += time;
    const tone = stage === 'queue' ? 'idle' : '';
    return { label: STAGE_LABELS[stage], figure: formatDuration(time), start, length: time / total, tone };
  });
  const { hits, misses } = build.cache;
  return card(
    'Stage times',
    chart('Time in each stage', bars),
    note(`${countOf(misses, 'module')} compiled, and ${hits} taken from the cache.`),
  );
}
