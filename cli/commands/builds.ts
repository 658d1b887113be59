import type { BuildFilter, ListedBuild } from '#shared/builds/build-list';
import { compareText, countOf } from '#shared/format/wording';
import { chosenService, connect, type GlobalOptions } from '../service.ts';
import { withProgress } from '../terminal/progress.ts';
import { printResult } from '../terminal/report.ts';
import { table } from '../terminal/text.ts';

export async function builds(options: GlobalOptions & BuildFilter): Promise<void> {
  const client = await connect(chosenService(options));
  const found: ListedBuild[] = [];
  await withProgress(async (show) => {
    for await (const build of client.listBuilds(options)) show(`Listing: ${countOf(found.push(build), 'build')}`);
  });
  const timeOf = ({ createdAt, changedAt }: ListedBuild): string => createdAt ?? changedAt;
  found.sort((a, b) => compareText(timeOf(b), timeOf(a)));

  const rows = found.map((build) => [
    build.hash,
    `${timeOf(build).slice(0, 19)}Z`,
    build.owner ?? '',
    build.status,
    [build.package, build.error ?? build.kind].filter(Boolean).join(' '),
  ]);
  printResult(options, { builds: found }, [countOf(found.length, 'build'), ...table(rows)]);
}
