// A line chart over time, as SVG, so that the report is one file with no script.
import { html } from 'hono/html';
import { figure } from '../common/table.ts';

export type Html = ReturnType<typeof html>;
export type Lines = Record<string, [seconds: number, value: number][]>;

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [520, 240, 52, 20, 10, 26];

/** Round numbers from 0 until one is at least `most`. */
function ticks(most: number): number[] {
  const magnitude = 10 ** Math.floor(Math.log10(most / 5));
  const step = magnitude * ([1, 2, 5].find((factor) => most / (factor * magnitude) <= 5) ?? 10);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => index * step);
}

export function plot(title: string, seconds: number, lines: Lines): Html | '' {
  const drawn = Object.entries(lines).map(([name, points]) => ({
    name,
    points: points.filter(([, value]) => Number.isFinite(value)),
  }));
  const highest = Math.max(0, ...drawn.flatMap(({ points }) => points.map(([, value]) => value)));
  if (highest === 0) return '';
  const levels = ticks(highest);
  const x = (at: number): number => Math.round(LEFT + (at / seconds) * (WIDTH - LEFT - RIGHT));
  const y = (value: number): number =>
    Math.round(HEIGHT - BOTTOM - (value / (levels.at(-1) ?? 1)) * (HEIGHT - TOP - BOTTOM));

  const grid = levels.map(
    (level) => html`<line x1="${LEFT}" x2="${WIDTH - RIGHT}" y1="${y(level)}" y2="${y(level)}"/>
      <text x="${LEFT - 6}" y="${y(level) + 4}" text-anchor="end">${figure(level)}</text>`,
  );
  const times = ticks(seconds)
    .filter((at) => at <= seconds)
    .map((at) => html`<text x="${x(at)}" y="${HEIGHT - 6}" text-anchor="middle">${figure(at)} s</text>`);
  const curves = drawn.map(({ points }, index) => {
    const corners = points.map(([at, value]) => `${x(at)},${y(value)}`);
    // The first is there twice, so that a lone point shows as a dot.
    return html`<polyline class="line-${index}" points="${[corners[0], ...corners].join(' ')}"/>`;
  });
  const legend = drawn.map(({ name }, index) => html`<span class="line-${index}">${name}</span>`);
  return html`<figure>
    <figcaption><strong>${title}</strong> ${legend}</figcaption>
    <svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${title}">${grid}${times}${curves}</svg>
  </figure>`;
}
