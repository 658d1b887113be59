// The commands that start a build on the service.
import { basename } from 'node:path';
import type { BuildRecord } from '#shared/builds/build-record';
import { sha256 } from '#shared/digest';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError } from '#shared/errors/ne-error';
import type { NeClient, UploadOptions } from '../client/client.ts';
import { readInput } from '../files.ts';
import { AppCache } from '../run/app-cache.ts';
import { parseReference, type Reference } from '../run/reference.ts';
import { chosenService, connect, type GlobalOptions } from '../service.ts';
import { printDiagnostics, printResult } from '../terminal/report.ts';
import { buildRows } from '../terminal/summary.ts';
import { table } from '../terminal/text.ts';
import { watchBuild } from '../terminal/watch-build.ts';
import { refreshAll } from './every-package.ts';

export type SendOptions = GlobalOptions & Pick<UploadOptions, 'wait' | 'force'>;

export async function upload(file: string, options: SendOptions): Promise<void> {
  const bytes = readInput(file);
  const client = await connect(chosenService(options));
  const { result: build, note } = await send(bytes, options, (watching) => client.upload(bytes, watching));
  printBuild(options, build, `${file} is ${stateOf(build)}${note}`, build);
}

export async function publish(file: string, options: SendOptions): Promise<void> {
  const bytes = readInput(file);
  const client = await connect(chosenService(options));
  const { result, note } = await send(bytes, options, (watching) => client.publish(basename(file), bytes, watching));
  const state = result.status === 'ready' ? `published${result.yanked ? ', but yanked' : ''}` : 'being verified';
  const build = await client.getBuild(result.build);
  // The reply to a build that was ready at once has the build's warnings too.
  const isNew = ({ message, file }: Diagnostic): boolean =>
    !build.diagnostics.some((other) => other.message === message && other.file === file);
  printDiagnostics(result.warnings?.filter(isNew) ?? []);
  const caveat = result.comparing ? ', and is yet to be compared with the version before' : '';
  printBuild(options, result, `${result.name}@${result.version} is ${state}${note}${caveat}`, build);
}

export async function refresh(app: string | undefined, options: SendOptions & { all?: boolean }): Promise<void> {
  if (Boolean(options.all) === (app !== undefined)) {
    throw new NeError('invalid_usage', 'Either name one app, or give --all to refresh every published one.');
  }
  if (app === undefined) return refreshAll(options);
  const reference = parseReference(app);
  const service = chosenService(options);
  const client = await connect(service);
  const old = await currentHash(client, reference);
  const asked = reference.kind === 'name' ? `${reference.name}@${reference.range}` : old;
  const build = await watchBuild(undefined, (watching) => client.refresh(asked, { ...watching, wait: options.wait }));
  if (build.hash !== build.source.sha256) new AppCache(service.url).markRefreshed(build.source.sha256);
  printBuild(options, build, `${build.hash === old ? 'The same build' : 'The new build'} is ${stateOf(build)}`, build);
}

async function currentHash(client: NeClient, reference: Reference): Promise<string> {
  if (reference.kind === 'hash') return reference.hash;
  if (reference.kind === 'name') return client.resolve(reference.name, reference.range);
  return (await client.getNewestBuild(await sha256(readInput(reference.path)))).hash;
}

async function send<T>(
  bytes: Uint8Array,
  { wait, force }: SendOptions,
  start: (options: UploadOptions) => Promise<T>,
): Promise<{ result: T; note: string }> {
  let note = ' (the service had it, so nothing was sent)';
  const result = await watchBuild(bytes, ({ onSend, onProgress }) =>
    start({
      wait,
      force,
      onProgress,
      onSend(): void {
        note = '';
        onSend?.();
      },
    }),
  );
  return { result, note };
}

function stateOf({ status, kind }: BuildRecord): string {
  return kind === 'library' ? `${status}, as a library` : status;
}

function printBuild(options: GlobalOptions, result: object, heading: string, build: BuildRecord): void {
  printDiagnostics(build.diagnostics);
  printResult(options, result, [heading, ...table(buildRows(build))]);
}
