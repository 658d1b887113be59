import { countOf } from '#shared/format/wording';
import { BUILT_IN_PACKAGES } from '#shared/packages/built-in';
import type { PackageList, SearchResult } from '#shared/packages/package-record';
import { curl } from '../commands.ts';
import { packageLink, searchLink } from '../links.ts';
import { askJson } from '../service.ts';
import { snippet } from '../widgets/copying.ts';
import { button, type Child, el, fill } from '../widgets/dom.ts';
import { problemPanel } from '../widgets/findings.ts';
import { card, heading, kindBadge, list, note } from '../widgets/parts.ts';
import type { Visit } from './view.ts';

/** A search reads the whole index, so it waits for a pause in the typing. */
const PAUSE_MS = 200;
const ABOUT_EXAMPLE = '- pragma:\n    name: about\n    description: Reads PNG files\n    license: MIT';

export async function packagesView({ root, subject, signal }: Visit): Promise<void> {
  const label = 'Search names and descriptions';
  const field = el('input', {
    type: 'search',
    'aria-label': label,
    placeholder: label,
    maxlength: '300',
    value: subject,
  });
  const [found, trouble] = [el('div'), el('div')];
  const count = el('p', { class: 'muted', role: 'status' }, 'Loading…');
  const more = button('Load more', () => load(next), { hidden: true });
  let results: SearchResult[] = [];
  let next: string | undefined;
  let asking: AbortController | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function stopAsking(): void {
    clearTimeout(timer);
    asking?.abort();
  }

  async function load(after?: string): Promise<void> {
    stopAsking();
    const mine = new AbortController();
    asking = mine;
    const q = field.value.trim();
    // So that coming back from a package finds the same search.
    history.replaceState(null, '', searchLink(q));
    const query = new URLSearchParams(after ? { q, after } : { q });
    const { value, problem } = await askJson<PackageList>(`/package?${query}`, { signal: mine.signal });
    if (mine.signal.aborted) return;
    fill(trouble, problem && problemPanel(problem, () => load(after)));
    if (!value) return fill(count);
    results = [...(after ? results : []), ...(value.results ?? [])];
    next = value.next;
    fill(found, results.length > 0 && list('rows results', results.map(resultRow)));
    const total = `${next ? `${results.length} of ` : ''}${countOf(value.total ?? 0, 'package')}.`;
    count.textContent = results.length > 0 ? total : q ? 'No package matches.' : 'Nothing has been published yet.';
    more.hidden = !next;
  }

  field.addEventListener('input', () => {
    stopAsking();
    more.hidden = true;
    timer = setTimeout(load, PAUSE_MS);
  });
  signal.addEventListener('abort', stopAsking);
  const builtIn = BUILT_IN_PACKAGES.map((name) => el('code', {}, name));
  fill(
    root,
    el(
      'header',
      { class: 'title' },
      heading('Packages'),
      el('p', { class: 'facts' }, 'Libraries to depend on, and apps to run by name.'),
    ),
    el(
      'div',
      { class: 'columns' },
      card('Published', field, count, found, more, trouble),
      el(
        'div',
        { class: 'stack' },
        card('Built in', note('Every service has these.'), list('chips', builtIn)),
        card(
          'Publish',
          snippet('Describe it in manifest.yaml', ABOUT_EXAMPLE),
          snippet('The file’s name gives the version', curl('-F app=@name_1.0.0.ne', '/package')),
        ),
      ),
    ),
  );
  await load();
}

function resultRow({ name, version, kind, description }: SearchResult): Child {
  return [
    el('a', { href: packageLink(name) }, name),
    kindBadge(kind),
    el('span', { class: 'aside' }, version),
    description && el('p', { class: 'muted', dir: 'auto' }, description),
  ];
}
