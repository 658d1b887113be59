// The operator's commands that go through the whole registry. Each is safe to stop, and to run again.
import { CODES } from '#shared/errors/codes';
import { NeError } from '#shared/errors/ne-error';
import { mapFewAtOnce } from '#shared/few-at-once';
import { countOf } from '#shared/format/wording';
import type { PackageRecord } from '#shared/packages/package-record';
import type { NeClient } from '../client/client.ts';
import { chosenService, connect, type GlobalOptions } from '../service.ts';
import { EXIT, reportFailure } from '../terminal/failure.ts';
import { barText, withProgress } from '../terminal/progress.ts';
import { printResult } from '../terminal/report.ts';
import { table } from '../terminal/text.ts';

interface Refreshed {
  /** `name@version`. */
  app: string;
  outcome: 'refreshed' | 'unchanged' | 'pending' | 'failed';
  /** The new build, or the one that the version keeps. */
  build: string;
  error?: { code: string; message: string };
}

/** Enough to keep a translator busy, and few enough to leave it room for uploads. */
const AT_ONCE = 4;

/** Every version that can be run, since an exact pin reaches old and yanked ones too. */
export async function refreshAll(options: GlobalOptions & { wait?: boolean }): Promise<void> {
  const client = await connect(chosenService(options));
  const apps = (await readPackages(client)).flatMap(({ name, versions }) =>
    versions
      .filter(({ kind, status, takenDown }) => kind === 'program' && status === 'ready' && !takenDown)
      .map(({ version, build }) => ({ app: `${name}@${version}`, build })),
  );
  const results = await withBar('Refreshing', apps, async ({ app, build }): Promise<Refreshed> => {
    try {
      const { hash, status } = await client.refresh(app, { wait: options.wait });
      return { app, outcome: status !== 'ready' ? 'pending' : hash === build ? 'unchanged' : 'refreshed', build: hash };
    } catch (error) {
      if (!(error instanceof NeError) || wouldStopAll(error)) throw error;
      const { code, message } = error.diagnostics.find(({ severity }) => severity === 'error') ?? error;
      return { app, outcome: 'failed', build, error: { code, message } };
    }
  });

  const byOutcome = Object.entries(countBy(results)).map(([outcome, count]) => `${count} ${outcome}`);
  const rows = results
    .filter(({ outcome }) => outcome !== 'unchanged')
    .map(({ app, outcome, build, error }) => [app, outcome, error ? `${error.message} [${error.code}]` : build]);
  printResult(options, { apps: results }, [
    ...table(rows),
    results.length > 0 ? `${countOf(results.length, 'app version')}: ${byOutcome.join(', ')}` : 'No app is published',
  ]);
  if (results.some(({ error }) => error)) process.exitCode = EXIT.refused;
}

export async function transfer(named: string[], options: GlobalOptions & { to: string; from?: string }): Promise<void> {
  const { from, to } = options;
  if (named.length > 0 === (from !== undefined)) {
    throw new NeError('invalid_usage', 'Either name the packages, or give --from to move all of one owner’s.');
  }
  const client = await connect(chosenService(options));
  const owned = from === undefined ? [] : (await readPackages(client)).filter(({ owner }) => owner === from);
  const names = [...named, ...owned.map(({ name }) => name)];
  await withBar('Moving', names, (name) => client.transferPackage(name, to));
  const lines = names.map((name) => `${name} now belongs to ${to}`);
  printResult(options, { owner: to, packages: names }, lines.length > 0 ? lines : [`No package belongs to ${from}`]);
}

/** One whose record is damaged is reported, and does not hold up the rest. */
async function readPackages(client: NeClient): Promise<PackageRecord[]> {
  const names: string[] = [];
  for await (const name of client.listPackages()) names.push(name);
  const damaged: NeError[] = [];
  const found = await withBar('Reading packages', names, (name) =>
    client.getPackage(name).catch((error: unknown) => {
      if (!(error instanceof NeError) || error.code !== 'record_unreadable') throw error;
      damaged.push(error);
      return [];
    }),
  );
  for (const error of damaged) process.exitCode = reportFailure(error, {});
  return found.flat();
}

function withBar<Item, T>(label: string, items: Item[], work: (item: Item) => Promise<T>): Promise<T[]> {
  return withProgress((show) => {
    let done = 0;
    show(barText(label, done, items.length));
    return mapFewAtOnce(items, AT_ONCE, (item) => work(item).finally(() => show(barText(label, ++done, items.length))));
  });
}

/** The fault is the token's or the service's, so the other apps would fare no better. */
function wouldStopAll({ code }: NeError): boolean {
  return CODES[code].status === 401 || ['service_unreachable', 'store_unavailable', 'queue_unavailable'].includes(code);
}

function countBy(results: Refreshed[]): Record<string, number> {
  const counts: Record<string, number> = {};
  for (const { outcome } of results) counts[outcome] = (counts[outcome] ?? 0) + 1;
  return counts;
}
