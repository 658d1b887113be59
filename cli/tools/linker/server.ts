// The link server. A configure script links hundreds of probes, and starting the translator takes as long as twenty of
// them, so it is kept warm until the links stop coming. link-client.c starts it, and describes what they say.
import { chmodSync, lstatSync, rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { CODES } from '#shared/errors/codes';
import { NeError } from '#shared/errors/ne-error';
import { parseSettings } from '#shared/settings';
import { type MainTarget, parseTarget } from '#shared/targets';
import { diskCache } from '#translator/compiler/cache/disk-cache';
import type { Compiler } from '#translator/compiler/compiler';
import { startCompiler } from '#translator/compiler/start-compiler';
import { cacheDir } from '#translator/model/locations';
import { writeOutput } from '../../files.ts';
import { explainToolchain } from '../../local/explain-toolchain.ts';
import { formatDiagnostics } from '../../terminal/report.ts';
import { linkFiles, type Translator } from './link.ts';
import { parseLinkArguments } from './link-arguments.ts';

const LISTENER = 3;
const IDLE_SECONDS = Number(process.env.NE_LINKER_IDLE_SECONDS || 30);
/** The usual one speaks of archives and manifests. */
const UNDEFINED_HINT = 'Name the object or library that defines it. docs/authors/libc.md says what libc leaves out.';

// The build that started this server may remove its own temporary folder.
process.env.TMPDIR = process.cwd();
const { limits, workers, moduleCacheBytes } = parseSettings(process.env);
const target = parseTarget(process.arch) as MainTarget;
const cache = diskCache(join(cacheDir(), 'module-cache'), moduleCacheBytes);
let started: Promise<Compiler> | undefined;
const translator: Translator = {
  target,
  limits,
  compiler: () =>
    (started ??= startCompiler({ cache, limits, workers, alone: true }).catch((error) => {
      started = undefined;
      return explainToolchain(error);
    })),
};

async function link([cwd = '', umask = '', ...words]: string[]): Promise<void> {
  const request = parseLinkArguments(words, cwd);
  const isOrdinary = (): boolean => lstatSync(request.output, { throwIfNoEntry: false })?.isFile() === true;
  const bytes = await linkFiles(request, translator).catch((error) => {
    // Or a script would run the program of an earlier link.
    if (isOrdinary()) rmSync(request.output);
    throw error;
  });
  writeOutput(request.output, bytes);
  const mode = request.kind === 'relocatable' ? 0o666 : 0o777;
  if (isOrdinary()) chmodSync(request.output, mode & ~Number.parseInt(umask, 8));
}

function describe(error: unknown): string {
  if (!(error instanceof NeError)) return `ne-cloud: error: ${error instanceof Error ? error.message : error}\n`;
  return formatDiagnostics(
    error.diagnostics.map((each) =>
      each.hint === CODES.undefined_symbol.fix ? { ...each, hint: UNDEFINED_HINT } : each,
    ),
  );
}

const clients = new Set<Socket>();
let leaving: NodeJS.Timeout | undefined;

async function leave(): Promise<void> {
  server.close();
  await (await started)?.close();
  process.exit();
}

async function serve(client: Socket): Promise<void> {
  clearTimeout(leaving);
  clients.add(client);
  const chunks: Buffer[] = [];
  // A client that is interrupted goes away, and nothing is left to tell it.
  client.on('error', () => {}).on('data', (chunk: Buffer) => chunks.push(chunk));
  await new Promise((resolve) => client.on('end', resolve).on('close', resolve));
  const reply = await link(Buffer.concat(chunks).toString().split('\0').slice(0, -1)).then(
    () => '\0\0',
    (error) => `${describe(error)}\0\x01`,
  );
  clients.delete(client);
  client.end(reply);
  if (clients.size === 0) leaving = setTimeout(leave, IDLE_SECONDS * 1000);
}

// The toolchain says here when it has a part to build, which whoever is waiting should hear.
const log = process.stderr.write.bind(process.stderr);
process.stderr.write = (text: string): boolean => {
  for (const client of clients) client.write(text);
  return log(text);
};

const server = createServer({ allowHalfOpen: true }, serve).listen({ fd: LISTENER });
