import { el } from './dom.ts';

/** Put it inside a label, which is what shows. No `accept`: a phone greys out every file if it does not know the type. */
export function fileChooser(onFiles: (files: File[]) => unknown, { multiple = false } = {}): HTMLInputElement {
  const chooser = el('input', { type: 'file', class: 'unseen', multiple });
  chooser.addEventListener('change', () => {
    onFiles([...(chooser.files ?? [])]);
    // So that choosing the same file again is a change too.
    chooser.value = '';
  });
  return chooser;
}
