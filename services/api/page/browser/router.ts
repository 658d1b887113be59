import { HOME_LINK, PACKAGES_LINK, parseLink } from './links.ts';
import { buildView } from './views/build-view.ts';
import { homeView } from './views/home-view.ts';
import { packageView } from './views/package-view.ts';
import { packagesView } from './views/packages-view.ts';
import { sampleView } from './views/sample-view.ts';
import type { Visit } from './views/view.ts';
import { byId, el, fill } from './widgets/dom.ts';
import { heading, note } from './widgets/parts.ts';

/** By the address's first step: the view, and the link in the masthead that it belongs under. */
const SECTIONS = new Map<string, { view(visit: Visit): unknown; under?: string }>([
  ['', { view: homeView, under: HOME_LINK }],
  ['build', { view: buildView }],
  ['sample', { view: sampleView }],
  ['packages', { view: packagesView, under: PACKAGES_LINK }],
  ['package', { view: packageView, under: PACKAGES_LINK }],
]);

function lostView({ root }: Visit): void {
  fill(root, heading('Nothing is here'), note(el('a', { href: HOME_LINK }, 'Back to the start')));
}

let current: AbortController | undefined;

/** Shows the view that the address names, and ends whatever the one before was doing. */
export function showView(dropped: File[] = []): void {
  const isFirst = !current;
  current?.abort();
  current = new AbortController();
  const { section, subject } = parseLink(location.hash);
  const { view, under } = SECTIONS.get(section) ?? { view: lostView };
  const root = el('div', { class: 'stack' });
  fill(byId('view'), root);
  view({ root, subject, dropped, signal: current.signal, reload: () => showView() });

  for (const link of document.querySelectorAll('nav a')) {
    link.ariaCurrent = link.getAttribute('href') === under ? 'page' : null;
  }
  const title = root.querySelector('h1');
  document.title = section ? `${title?.textContent} · ne-cloud` : 'ne-cloud';
  if (isFirst) return;
  title?.focus({ preventScroll: true });
  window.scrollTo(0, 0);
}

export function uploadDropped(files: File[]): void {
  if (parseLink(location.hash).section) history.pushState(null, '', HOME_LINK);
  showView(files);
}
