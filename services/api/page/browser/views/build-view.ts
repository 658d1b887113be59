import type { BuildRecord } from '#shared/builds/build-record';
import { formatBytes } from '#shared/format/wording';
import { whyNotWasm } from '#shared/packages/permissions';
import { formatDate, formatDuration, shortHash } from '../figures.ts';
import { buildLink, HOME_LINK, SERVICE_URL } from '../links.ts';
import { recentUploads } from '../remembered.ts';
import { runCard } from '../running/run-card.ts';
import { askJson, isPassing, type Problem } from '../service.ts';
import { copyButton } from '../widgets/copying.ts';
import { announce, type Child, el, fill } from '../widgets/dom.ts';
import { diagnosticList } from '../widgets/findings.ts';
import { badge, card, heading, note, type Tone } from '../widgets/parts.ts';
import { commandsCard, dependenciesCard, permissionsCard, stubsCard } from './build-details.ts';
import { artifactsCard, timesCard, totalTime } from './charts.ts';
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

export async function buildView(visit: Visit): Promise<void> {
  const { root, signal } = visit;
  const hash = visit.subject.toLowerCase();
  const name = recentUploads().find((upload) => upload.hash === hash)?.name ?? `Build ${shortHash(hash)}`;
  const [badges, facts] = [el('span', { class: 'badges' }), el('p', { class: 'facts' })];
  const share = copyButton('Copy link', `${SERVICE_URL}/${buildLink(hash)}`);
  const body = el('div', { class: 'stack' }, note('Loading…'));
  fill(root, el('header', { class: 'title' }, heading(name), badges, share, facts), body);
  if (!/^[0-9a-f]{64}$/.test(hash)) return showProblem(body, NOT_A_HASH, visit);

  const began = Date.now();
  let shown = '';
  for (let wait = 0; !signal.aborted; ) {
    const { value: build, problem } = await askJson<BuildRecord>(`/build/${hash}?wait=${wait.toFixed(2)}`, { signal });
    if (signal.aborted) return;
    const state = build ? `${build.status} ${build.stage} ${build.waiting}` : problem.title;
    const hasChanged = state !== shown;
    shown = state;
    if (problem) {
      fill(badges, problem.code === 'build_taken_down' && badge('Taken down', 'bad'));
      if (hasChanged) showProblem(body, problem, visit);
      if (!isPassing(problem)) return;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      continue;
    }
    if (hasChanged) {
      fill(badges, badge(...STATUSES[build.status]), build.kind === 'library' && badge('Library'));
      fill(facts, factsOf(build));
      fill(body, build.status === 'ready' ? readyBody(build, signal) : unreadyBody(build));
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

function readyBody(build: BuildRecord, signal: AbortSignal): Child {
  const { wasm } = build.bundles;
  const reason = whyNotWasm(build.diagnostics);
  const first = wasm
    ? reason
      ? card('Run', note(`${reason} Download a native program to run it.`))
      : runCard(wasm, signal)
    : card('Library', note('It has no entry point, so there is nothing to run. Publish it for apps to depend on.'));
  return [
    diagnosticsCard(build),
    el(
      'div',
      { class: 'columns' },
      el('div', { class: 'stack' }, first, commandsCard(build)),
      el(
        'div',
        { class: 'stack' },
        [artifactsCard(build), timesCard(build)],
        [dependenciesCard(build), permissionsCard(build), stubsCard(build)],
      ),
    ),
  ];
}
