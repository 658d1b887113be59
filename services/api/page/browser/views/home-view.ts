import { curl } from '../commands.ts';
import { formatDate, shortHash } from '../figures.ts';
import { buildLink, SAMPLE_LINK } from '../links.ts';
import { forgetUploads, recentUploads } from '../remembered.ts';
import { uploader } from '../upload.ts';
import { snippet } from '../widgets/copying.ts';
import { button, type Child, el, fill } from '../widgets/dom.ts';
import { fileChooser } from '../widgets/file-chooser.ts';
import { card, heading, list, note } from '../widgets/parts.ts';
import { TOKEN_CHANGED } from '../widgets/token-dialog.ts';
import type { Visit } from './view.ts';

export function homeView({ root, signal, dropped, reload }: Visit): void {
  const progress = el('div');
  const upload = uploader(progress, signal, (hash) => location.assign(buildLink(hash)));

  const command = el('div');
  const showCommand = (): void => fill(command, snippet('Upload it', curl('-F app=@main.ne', '/upload')));
  window.addEventListener(TOKEN_CHANGED, showCommand, { signal });
  showCommand();

  fill(
    root,
    el(
      'header',
      { class: 'hero' },
      heading('Upload once. Run anywhere.'),
      note('Send LLVM bitcode, and get programs for Wasm, x86-64 and arm64.'),
      el('a', { class: 'button', href: SAMPLE_LINK }, 'Try a sample'),
    ),
    el(
      'label',
      { class: 'dropzone' },
      el('strong', {}, 'Drop a .ne file here'),
      el('span', { class: 'button primary' }, 'Choose a file'),
      fileChooser(upload),
    ),
    progress,
    el(
      'div',
      { class: 'columns even' },
      card('From a terminal', snippet('Make a .ne from C, C++ or Rust', 'ne-cloud build main.c'), command),
      card('Your recent uploads', recent(reload)),
    ),
  );
  void upload(dropped);
}

function recent(reload: () => void): Child {
  const rows = recentUploads().map(({ hash, name, at }) => [
    el('a', { href: buildLink(hash) }, name),
    el('code', { class: 'muted' }, shortHash(hash)),
    el('time', { class: 'aside', datetime: at }, formatDate(at)),
  ]);
  const clear = (): void => {
    forgetUploads();
    reload();
  };
  if (rows.length === 0) return note('None yet.');
  return [list('rows', rows), button('Clear this list', clear, { class: 'small' })];
}
