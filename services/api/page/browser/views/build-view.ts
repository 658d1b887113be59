import type { BuildRecord } from '#shared/builds/build-record';
import { formatBytes } from '#shared/format/wording';
import { formatDate, formatDuration, shortHash } from '../figures.ts';
import { buildLink, HOME_LINK, SERVICE_URL } from '../links.ts';
import { recentUploads } from '../remembered.ts';
import { runCard } from '../running/run-card.ts';
import { askJson, isPassing, type Problem } from '../service.ts';
import { copyButton } from '../widgets/copying.ts';
import { announce, type Child, el, fill } from '../widgets/dom.ts';
import { diagnosticList } from '../widgets/findings.ts';
import { badge, card, heading, note, type Tone } from '../widgets/parts.ts';
import { artifactsCard } from './artifacts-card.ts';
import { commandsCard, dependenciesCard, permissionsCard, stubsCard, whyNotHere } from './build-details.ts';
import { timesCard, totalTime } from './charts.ts';
import { STAGE_LABELS, stageOf, stageTrack } from './stages.ts';
import { showProblem, type Visit } from './view.ts';

const STATUSES: Record<BuildRecord['status'], [string, Tone]> = {
  queued: ['Queued', 'busy'],
  translating: ['Translating', 'busy'],
  ready: ['Ready', 'good'],
  failed: ['Failed', 'bad'],
};

const NOT_A_HASH: Problem = {
  title: 'This link is not whole',
  status: 400,
  detail: 'A build’s hash has 64 hex digits.',
  hint: 'Copy the link again, or upload the file.',
};

/** The service holds each request until the build ends, or this long. A long build is asked about less often. */
const WAIT_SECONDS = { least: 0.25, most: 3 };
const RETRY_MS = 2000;

export async function buildView(visit: Visit, options: { name?: string; runAtOnce?: boolean } = {}): Promise<void> {
  const { root, signal } = visit;
  const hash = visit.subject.toLowerCase();
  const name =
    options.name ?? recentUploads().find((upload) => upload.hash === hash)?.name ?? `Build ${shortHash(hash)}`;
  const [badges, facts] = [el('span', { class: 'badges' }), el('p', { class: 'facts' })];
  const share = copyButton('Copy link', `${SERVICE_URL}/${buildLink(hash)}`);
  const body = el('div', { class: 'stack' }, note('Loading…'));
  const outputs = el('div');
  const showOutputs = outputsIn(outputs, signal, options.runAtOnce);
  fill(root, el('header', { class: 'title' }, heading(name), badges, share, facts), body, outputs);
  if (!/^[0-9a-f]{64}$/.test(hash)) return showProblem(body, NOT_A_HASH, visit);

  const began = Date.now();
  let shown = '';
  for (let wait = 0; !signal.aborted; ) {
    const { value: build, problem } = await askJson<BuildRecord>(`/build/${hash}?wait=${wait.toFixed(2)}`, { signal });
    if (signal.aborted) return;
    const state = build
      ? `${build.status} ${build.stage} ${build.waiting} ${Object.keys(build.bundles)}`
      : problem.title;
    const hasChanged = state !== shown;
    shown = state;
    if (problem) {
      fill(badges, problem.code === 'build_taken_down' && badge('Taken down', 'bad'));
      if (hasChanged) showProblem(body, problem, visit);
      if (!isPassing(problem)) return fill(outputs);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      continue;
    }
    if (hasChanged) {
      fill(badges, badge(...STATUSES[build.status]), build.kind === 'library' && badge('Library'));
      fill(facts, factsOf(build));
      fill(body, build.status === 'ready' ? diagnosticsCard(build) : unreadyBody(build));
      showOutputs(build);
      announce(summaryOf(build));
    }
    if (build.status === 'ready' || build.status === 'failed') return;
    wait = Math.min(Math.max((Date.now() - began) / 30_000, WAIT_SECONDS.least), WAIT_SECONDS.most);
  }
}

function summaryOf(build: BuildRecord): string {
  if (build.status === 'ready') return 'The build is ready.';
  const stage = STAGE_LABELS[stageOf(build)];
  return build.status === 'failed' ? `The build failed. Stage: ${stage}.` : `Stage: ${stage}.`;
}

function factsOf(build: BuildRecord): Child {
  const { hash, source, status, createdAt, attempts, toolchain } = build;
  return [
    el(
      'a',
      { href: `${SERVICE_URL}/build/${hash}`, title: 'The build record, as JSON' },
      el('code', {}, shortHash(hash)),
    ),
    el('span', {}, `${formatBytes(source.size)} uploaded`),
    status === 'ready' && el('span', {}, `built in ${formatDuration(totalTime(build))}`),
    el('time', { datetime: createdAt }, formatDate(createdAt)),
    toolchain && el('span', { title: toolchain }, toolchain.split('+')[0]),
    attempts > 1 && el('span', {}, `attempt ${attempts}`),
    source.sha256 !== hash && el('a', { href: buildLink(source.sha256) }, `refreshed from ${shortHash(source.sha256)}`),
  ];
}

function diagnosticsCard({ diagnostics }: BuildRecord): Child {
  return diagnostics.length > 0 && card('Diagnostics', diagnosticList(diagnostics));
}

function unreadyBody(build: BuildRecord): Child {
  const advice =
    build.status === 'failed'
      ? note('Mend these, and ', el('a', { href: HOME_LINK }, 'upload again'), '. You can drop the file right here.')
      : note('You can leave this page. The build goes on, and its link will show the result.');
  return [card('Stages', stageTrack(build)), !!build.waiting && note(build.waiting), diagnosticsCard(build), advice];
}

/** Shows each target as soon as it is ready. The Run card is made only once, so that a program goes on running. */
function outputsIn(place: HTMLElement, leaving: AbortSignal, runAtOnce?: boolean): (build: BuildRecord) => void {
  const [running, commands, details] = [el('div'), el('div'), el('div', { class: 'stack' })];
  return (build) => {
    const { status, kind, artifacts, bundles, permissions } = build;
    if (Object.keys(artifacts).length === 0) return;
    if (!place.hasChildNodes())
      fill(place, el('div', { class: 'columns' }, el('div', { class: 'stack' }, running, commands), details));
    if (kind === 'library') {
      fill(
        running,
        card('Library', note('It has no entry point, so there is nothing to run. Publish it for apps to depend on.')),
      );
    } else if (bundles.wasm && !running.querySelector('.terminal')) {
      const reason = whyNotHere(build);
      fill(running, reason ? card('Run', reason) : runCard(bundles.wasm, { permissions, leaving, runAtOnce }));
    }
    fill(commands, status !== 'failed' && commandsCard(build));
    fill(
      details,
      [artifactsCard(build, leaving), status === 'ready' && timesCard(build)],
      [dependenciesCard(build), permissionsCard(build), stubsCard(build)],
    );
  };
}
