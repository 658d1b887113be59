import satisfies from 'semver/functions/satisfies.js';
import type { BuildRecord } from '#shared/builds/build-record';
import { NeError } from '#shared/errors/ne-error';
import { isPackageName } from '#shared/format/release-name';
import { formatBytes, quote } from '#shared/format/wording';
import { latestVersion } from '#shared/packages/latest-version';
import type { PackageRecord, PackageVersion } from '#shared/packages/package-record';
import { chosenService, connect, type GlobalOptions } from '../service.ts';
import { printResult, printText } from '../terminal/report.ts';
import { artifactsRow, listRow, needsRows } from '../terminal/summary.ts';
import { table } from '../terminal/text.ts';

const MOST_VERSIONS = 12;

export async function info(reference: string, options: GlobalOptions & { readme?: boolean }): Promise<void> {
  const [, name = '', range] = /^([^@]*)(?:@(.*))?$/.exec(reference.toLowerCase()) ?? [];
  if (!isPackageName(name)) throw new NeError('invalid_usage', 'Name a package, such as lua, lua@5 or lua@5.4.4.');
  const client = await connect(chosenService(options));
  const found = await client.getPackage(name);
  const shown = chooseShown(found, range === 'latest' ? undefined : range);

  if (options.readme) {
    const readme = await client.getReadme(name, shown.version);
    return printText(options, { name, version: shown.version, readme }, readme);
  }
  const build = shown.status === 'ready' && !shown.takenDown ? await client.getBuild(shown.build) : undefined;
  const states = found.versions.slice(0, MOST_VERSIONS).map(withState);
  if (found.versions.length > states.length) states.push(`and ${found.versions.length - states.length} more`);
  const row = (label: string, text: string | undefined): string[][] => (text ? [[label, text]] : []);
  const { description, license, homepage, version } = shown;
  printResult(options, { ...found, description, license, homepage, version, build }, [
    `${name}@${withState(shown)}${description ? `: ${description}` : ''}`,
    ...table([
      ...row('kind', shown.kind === 'program' ? 'app' : shown.kind),
      ...row('licence', license),
      ...row('homepage', homepage),
      ['owner', found.owner],
      ['published', `${shown.publishedAt}, ${formatBytes(shown.size)}`],
      ...listRow('versions', states),
      ...(build ? [...needsRows(build), ...artifactsRow(build), usageRow(name, shown, build)] : []),
      ...row('readme', shown.readme && `ne-cloud info ${name}@${version} --readme`),
    ]),
  ]);
}

/** A version that cannot be used is still shown, if there is no other. */
function chooseShown({ name, versions }: PackageRecord, range: string | undefined): PackageVersion {
  const matching = versions.filter(({ version }) => !range || satisfies(version, range));
  const shown = latestVersion(matching) ?? matching[0];
  if (shown) return shown;
  throw new NeError('version_not_found', `No version of ${name} matches ${quote(range ?? '')}.`, {
    hint: `\`ne-cloud info ${name}\` lists its versions.`,
  });
}

function withState({ version, status, yanked, takenDown }: PackageVersion): string {
  const state = takenDown ? 'taken down' : yanked ? 'yanked' : status;
  return state === 'ready' ? version : `${version} (${state})`;
}

function usageRow(name: string, { version }: PackageVersion, { kind }: BuildRecord): string[] {
  return ['use', `ne-cloud ${kind === 'library' ? 'install' : 'run'} ${name}@${version}`];
}
