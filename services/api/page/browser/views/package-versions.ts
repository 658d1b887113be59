import { formatBytes } from '#shared/format/wording';
import type { PackageRecord, PackageVersion } from '#shared/packages/package-record';
import { formatDay } from '../figures.ts';
import { buildLink, packageLink } from '../links.ts';
import { type Child, el } from '../widgets/dom.ts';
import { downloadLink } from '../widgets/download-link.ts';
import { diagnosticList } from '../widgets/findings.ts';
import { badge, card, kindBadge, list } from '../widgets/parts.ts';

function stateBadges({ status, yanked, takenDown }: PackageVersion): Child {
  if (takenDown) return badge('Taken down', 'bad');
  return [
    status === 'pending' && badge('Pending', 'busy'),
    status === 'failed' && badge('Failed', 'bad'),
    yanked && badge('Yanked', 'warn'),
  ];
}

export function versionBadges(release: PackageVersion): Child {
  return [kindBadge(release.kind), stateBadges(release)];
}

export function versionsCard({ name, versions }: PackageRecord, shown?: PackageVersion): HTMLElement {
  const trouble = el('div');
  const rows = versions.map((release) => {
    const { version, status, takenDown, relinkFailure, warnings, publishedAt } = release;
    const saving = { file: release, filename: `${name}_${version}.ne`, label: `.ne, ${formatBytes(release.size)}` };
    return [
      el(
        'a',
        { class: 'version', href: packageLink(name, version), 'aria-current': release === shown && 'true' },
        version,
      ),
      stateBadges(release),
      el('time', { class: 'aside', datetime: publishedAt }, formatDay(publishedAt)),
      el('a', { href: buildLink(release.build), 'aria-label': `The build of ${version}` }, 'build'),
      status === 'ready' && !takenDown && downloadLink({ ...saving, trouble }),
      warnings &&
        el('details', {}, el('summary', {}, 'It may break users of the version before'), diagnosticList(warnings)),
      relinkFailure &&
        el(
          'details',
          {},
          el('summary', {}, 'Its latest relink failed, so the build before it still serves'),
          diagnosticList(relinkFailure.diagnostics),
        ),
    ];
  });
  return card('Versions', list('rows', rows), trouble);
}
