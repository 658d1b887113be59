import type { BuildRecord } from '#shared/builds/build-record';
import { formatBytes } from '#shared/format/wording';
import { rememberUpload } from './remembered.ts';
import { askJson, type Problem } from './service.ts';
import { announce, button, el, fill } from './widgets/dom.ts';
import { problemPanel } from './widgets/findings.ts';

const notOneFile = (count: number): Problem => ({
  title: 'Upload one file at a time',
  status: 400,
  detail: `${count} files were dropped.`,
  hint: 'To link several modules, zip them into one `.ne`.',
});

const unreadable = ({ name }: File): Problem => ({
  title: 'The file cannot be read',
  status: 400,
  detail: `${name} is a folder, or has changed since it was chosen.`,
  hint: 'Choose a `.ne` file. `zip main.ne main.bc` makes one.',
});

/** Sends a file, and shows how that goes in `progress`. Calls `onBuild` once there is a build, even a failed one. */
export function uploader(
  progress: HTMLElement,
  leaving: AbortSignal,
  onBuild: (hash: string) => void,
): (files: File[]) => Promise<void> {
  let sending: AbortController | undefined;
  const cancel = (): void => {
    sending?.abort();
    fill(progress);
  };
  leaving.addEventListener('abort', cancel);

  return async function upload(files) {
    const [file] = files;
    if (!file) return;
    const refuse = (problem: Problem): void =>
      fill(
        progress,
        problemPanel(problem, () => upload(files)),
      );
    cancel();
    if (files.length > 1) return refuse(notOneFile(files.length));
    sending = new AbortController();
    const { signal } = sending;
    const text = `Uploading ${file.name} (${formatBytes(file.size)})…`;
    fill(progress, el('div', { class: 'sending' }, el('p', {}, text), button('Cancel', cancel, { class: 'small' })));
    announce(text);

    const firstByte = file.slice(0, Math.min(file.size, 1)).arrayBuffer();
    if (!(await firstByte.catch(() => false))) return refuse(unreadable(file));
    const body = new FormData();
    body.set('app', file);
    const { value, problem } = await askJson<BuildRecord>('/upload', { method: 'POST', body, signal });
    if (signal.aborted) return;
    const hash = problem?.code === 'build_failed' ? problem.hash : value?.hash;
    if (hash) {
      rememberUpload(hash, file.name);
      onBuild(hash);
    } else if (problem) refuse(problem);
  };
}

/** Returns whether it has taken the files. */
type DropTaker = (files: File[], target: Node) => boolean;

let claim: { take: DropTaker; until: AbortSignal } | undefined;

/** Gives `take` the first say over what is dropped. */
export function claimDrops(until: AbortSignal, take: DropTaker): void {
  claim = { take, until };
}

/** The whole window takes a drop, so that a near miss does not make the browser open the file. */
export function watchForDrops(onDrop: (files: File[]) => void): void {
  const mark = (isOver: boolean): boolean => document.body.classList.toggle('dropping', isOver);
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  window.addEventListener('dragover', (event) => {
    if (mark(hasFiles(event))) event.preventDefault();
  });
  window.addEventListener('dragleave', () => mark(false));
  window.addEventListener('drop', (event) => {
    mark(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!claim || claim.until.aborted || !claim.take(files, event.target as Node)) onDrop(files);
  });
}
