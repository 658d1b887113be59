import type { BuildRecord } from '#shared/builds/build-record';
import { askJson } from '../service.ts';
import { el, fill } from '../widgets/dom.ts';
import { heading, note } from '../widgets/parts.ts';
import { buildView } from './build-view.ts';
import { showProblem, type Visit } from './view.ts';

const NAME = 'Sample: the Mandelbrot set';

/** Has the service build its sample, and runs it as soon as it can. */
export async function sampleView(visit: Visit): Promise<void> {
  const { root, signal } = visit;
  const body = el('div', { class: 'stack' }, note('Loading…'));
  fill(root, heading(NAME), body);
  const { value, problem } = await askJson<BuildRecord>('/sample', { signal });
  if (signal.aborted) return;
  if (problem) return showProblem(body, problem, visit);
  const showing = buildView({ ...visit, subject: value.hash }, { name: NAME, runAtOnce: true });
  root.querySelector('h1')?.focus();
  await showing;
}
