import { savedToken } from '../remembered.ts';
import { type Download, download } from '../service.ts';
import { el, fill } from './dom.ts';
import { problemPanel } from './findings.ts';

const KEEP_BLOB_MS = 60_000;

interface DownloadLink {
  file: Download;
  filename: string;
  label: string;
  /** Where a failure is shown. */
  trouble: HTMLElement;
}

/** With this type, a browser neither opens the file nor adds `.txt` to its name. */
export function saveAs(filename: string, parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type: 'application/octet-stream' }));
  el('a', { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}

/** A plain link, unless there is a token. No link can carry one, so the page then fetches the file itself. */
export function downloadLink({ file, filename, label, trouble }: DownloadLink): HTMLElement {
  const link = el('a', { href: file.url, download: filename, title: `Download ${filename}` }, label);
  const save = async (): Promise<void> => {
    const { value, problem } = await download(file);
    fill(trouble, problem && problemPanel(problem, save));
    if (value) saveAs(filename, [value]);
  };
  link.addEventListener('click', (event) => {
    if (!savedToken()) return;
    event.preventDefault();
    void save();
  });
  return link;
}
