import type { BuildRecord, TargetState } from '#shared/builds/build-record';
import { bundleName, DOWNLOAD_NAMES } from '#shared/builds/download-names';
import { formatBytes } from '#shared/format/wording';
import { ALL_TARGETS, ARTIFACT_NAMES, FURTHER_TARGETS, type FurtherTarget } from '#shared/targets';
import { askJson, type Download } from '../service.ts';
import { announce, button, type Child, el, fill } from '../widgets/dom.ts';
import { downloadLink } from '../widgets/download-link.ts';
import { diagnosticList, problemPanel } from '../widgets/findings.ts';
import { badge, card, note } from '../widgets/parts.ts';
import { chart } from './charts.ts';
import { STAGE_LABELS } from './stages.ts';

/** The service answers as soon as the target is ready, so this only sets how fresh the stage is. */
const WAIT_SECONDS = 2;

/** The downloads that are ready, with their sizes, and a button for each target that is built on first request. */
export function artifactsCard(build: BuildRecord, signal: AbortSignal): HTMLElement {
  const { allInOneSize, status } = build;
  const known = { artifacts: { ...build.artifacts }, bundles: { ...build.bundles } };
  const [sizes, trouble] = [el('div', { tabindex: '-1' }), el('div')];
  const onReady = ({ artifacts, bundles }: BuildRecord): void => {
    Object.assign(known.artifacts, artifacts);
    Object.assign(known.bundles, bundles);
    fill(sizes, sizeChart(known, trouble));
  };
  onReady(build);
  const wanting =
    status === 'ready' ? FURTHER_TARGETS.filter((each) => build.targets?.[each] && !build.artifacts[each]) : [];
  return card(
    'Artifacts',
    sizes,
    allInOneSize !== undefined &&
      note(
        `A .zip has the program and its data files. One for wasm, x86-64 and arm64 together would be ${formatBytes(allInOneSize)}.`,
      ),
    wanting.map((target) => furtherTarget(build, target, { signal, onReady, chartElement: sizes })),
    trouble,
  );
}

function sizeChart({ artifacts, bundles }: Pick<BuildRecord, 'artifacts' | 'bundles'>, trouble: HTMLElement): Child {
  const files = [
    ...ARTIFACT_NAMES.map((name) => ({ label: name, filename: DOWNLOAD_NAMES[name], file: artifacts[name], tone: '' })),
    ...ALL_TARGETS.map((name) => ({
      label: `${name}.zip`,
      filename: bundleName(name),
      file: bundles[name],
      tone: 'second',
    })),
  ].filter((each): each is typeof each & { file: Download & { size: number } } => each.file !== undefined);
  const largest = Math.max(...files.map(({ file }) => file.size));
  const bars = files.map(({ tone, ...link }) => ({
    label: downloadLink({ ...link, trouble }),
    figure: formatBytes(link.file.size),
    start: 0,
    length: link.file.size / largest,
    tone,
  }));
  return chart('Artifact sizes', bars);
}

interface Following {
  signal: AbortSignal;
  onReady(build: BuildRecord): void;
  /** Takes the focus when the target's own place goes. */
  chartElement: HTMLElement;
}

function furtherTarget({ hash, targets }: BuildRecord, target: FurtherTarget, following: Following): HTMLElement {
  const { signal, onReady, chartElement } = following;
  const place = el('div', { class: 'stack tight', tabindex: '-1' });
  const isPending = (state?: TargetState): boolean => state?.status === 'queued' || state?.status === 'translating';

  function show(state: TargetState | undefined): void {
    const { status, stage = 'queue', waiting, diagnostics = [] } = state ?? {};
    if (place.contains(document.activeElement)) (status === 'ready' ? chartElement : place).focus();
    const head = (...parts: Child[]): HTMLElement => el('div', { class: 'actions' }, el('strong', {}, target), parts);
    if (status === 'ready') fill(place);
    else if (isPending(state)) fill(place, head(badge(STAGE_LABELS[stage], 'busy')), !!waiting && note(waiting));
    else if (status === 'failed')
      fill(
        place,
        head(badge('Failed', 'bad'), button('Try again', follow, { class: 'small' })),
        diagnosticList(diagnostics),
      );
    else fill(place, button(`Build for ${target}`, follow, { class: 'small' }));
  }

  async function follow(): Promise<void> {
    show({ status: 'queued' });
    for (let isWaiting = true; isWaiting; ) {
      const { value, problem } = await askJson<BuildRecord>(`/build/${hash}?target=${target}&wait=${WAIT_SECONDS}`, {
        signal,
      });
      if (problem) return fill(place, problemPanel(problem, follow));
      const state = value.targets?.[target];
      if (state?.status === 'ready') onReady(value);
      show(state);
      isWaiting = isPending(state);
      if (!isWaiting) announce(`${target} ${state?.status === 'ready' ? 'is ready' : 'has failed'}.`);
    }
  }

  if (isPending(targets?.[target])) void follow();
  else show(targets?.[target]);
  return place;
}
