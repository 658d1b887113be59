import type { BuildRecord } from '#shared/builds/build-record';
import { latestVersion } from '#shared/packages/latest-version';
import type { PackageRecord, PackageVersion } from '#shared/packages/package-record';
import { curl, neCloud } from '../commands.ts';
import { formatDate } from '../figures.ts';
import { buildLink, packageLink } from '../links.ts';
import { askJson, askText } from '../service.ts';
import { snippet } from '../widgets/copying.ts';
import { type Child, el, fill } from '../widgets/dom.ts';
import { problemPanel } from '../widgets/findings.ts';
import { markdown, outsideLink } from '../widgets/markdown.ts';
import { card, heading, note } from '../widgets/parts.ts';
import { artifactsCard } from './artifacts-card.ts';
import { dependenciesCard, permissionsCard, whyNotHere } from './build-details.ts';
import { versionBadges, versionsCard } from './package-versions.ts';
import { showProblem, type Visit } from './view.ts';

/** The subject is a name, for its latest version, or `name@version`. */
export async function packageView(visit: Visit): Promise<void> {
  const { root, subject, signal, reload } = visit;
  const [name = '', asked] = subject.split('@');
  const title = el('header', { class: 'title' }, heading(name));
  const body = el('div', { class: 'stack' }, note('Loading…'));
  fill(root, title, body);
  // A browser would read `.` and `..` as steps along the path.
  const path = `/package/${encodeURIComponent(name).replace(/^\.{0,2}$/, '-')}`;
  const { value: found, problem } = await askJson<PackageRecord>(path, { signal });
  if (problem) return showProblem(body, problem, visit);

  const latest = latestVersion(found.versions);
  const shown = asked ? found.versions.find(({ version }) => version === asked) : (latest ?? found.versions[0]);
  if (!shown) return fill(body, note(`It has no version ${asked}.`), versionsCard(found));
  title.append(...titleParts(found, shown, latest));

  const isUsable = shown.status === 'ready' && !shown.takenDown;
  const [readme, built] = await Promise.all([
    shown.readme && askText(`${path}/${shown.version}/readme`, { signal }),
    isUsable ? askJson<BuildRecord>(`/build/${shown.build}`, { signal }) : undefined,
  ]);
  if (signal.aborted) return;
  const build = built?.value;
  const text = readme?.value;
  fill(
    body,
    el(
      'div',
      { class: 'columns package' },
      card('Use it', isUsable ? usage(name, shown, shown === latest, build) : note('This version cannot be used.')),
      card(
        'README',
        !readme && note('This version has none.'),
        readme?.problem && problemPanel(readme.problem, reload),
        text && (shown.readme?.format === 'markdown' ? markdown(text) : el('pre', { class: 'plain-text' }, text)),
      ),
      el(
        'div',
        { class: 'stack' },
        built?.problem && problemPanel(built.problem, reload),
        build && [permissionsCard(build), dependenciesCard(build), artifactsCard(build, signal)],
        versionsCard(found, shown),
      ),
    ),
  );
}

function titleParts({ name, owner }: PackageRecord, shown: PackageVersion, latest?: PackageVersion): HTMLElement[] {
  const { version, description, license, homepage, publishedAt } = shown;
  return [
    el('span', { class: 'badges' }, el('span', { class: 'version' }, version), versionBadges(shown)),
    ...(description ? [el('p', { class: 'summary', dir: 'auto' }, description)] : []),
    el(
      'p',
      { class: 'facts' },
      el('span', {}, `Owned by ${owner}`),
      el('time', { datetime: publishedAt }, formatDate(publishedAt)),
      license && el('span', {}, `Licence: ${license}`),
      homepage && outsideLink(homepage, homepage.replace(/^https:\/\//, '')),
      latest && latest !== shown && el('a', { href: packageLink(name) }, `The latest version is ${latest.version}`),
    ),
  ];
}

/** The latest version is named by its major, so that its users get its successors. Any other is pinned. */
function usage(name: string, release: PackageVersion, isLatest: boolean, build?: BuildRecord): Child {
  const numbers = release.version.split('.').slice(0, isLatest ? 1 : 3);
  const range = `${name}@${numbers.join('.')}`;
  if (release.kind === 'library') {
    const fields = numbers.map((number, at) => `${['major', 'minor', 'patch'][at]}: ${number}`);
    return [
      snippet('Fetch its headers, and depend on it', neCloud('install', range)),
      // Quoted, since YAML would take a name such as `1.0` or `null` for something else.
      snippet('Or add this to manifest.yaml', `- dependency: { name: ${JSON.stringify(name)}, ${fields.join(', ')} }`),
    ];
  }
  const running = el('a', { href: buildLink(release.build) }, `Run ${release.version} in your browser`);
  return [
    snippet(`Install it on Linux, as ~/.local/bin/${name}`, `${curl('-fsSL', `/install/${range}`)} | sh`),
    snippet('Run it on any machine', neCloud('run', range)),
    snippet('Download it for x86-64 Linux', curl('-fLo app', `/artifact/${range}/x86-64`)),
    build && (whyNotHere(build) ?? el('p', {}, running)),
  ];
}
