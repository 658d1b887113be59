import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { sha256 } from '#shared/digest';
import { NeError } from '#shared/errors/ne-error';
import { readStaticArchive } from '#shared/format/archive/static-archive';
import type { DebianSource } from '../model/debian-source.ts';
import { runTool } from './run-tool.ts';

export type { DebianSource };

const run = promisify(execFile);

/** The release whose packages are pinned. */
const SUITE = 'bookworm';

/** The path of the verified file: the local copy if one is named, or else one kept in `downloadsDir`. */
export async function fetchDebianSource(source: DebianSource, downloadsDir: string): Promise<string> {
  const local = process.env[source.variable];
  if (local) {
    if (await isIntact(local, source)) return resolve(local);
    throw unavailable(source, `${source.variable} names ${local}, which is missing or has another checksum`);
  }
  const kept = resolve(downloadsDir, source.tarball);
  if (await isIntact(kept, source)) return kept;

  await mkdir(downloadsDir, { recursive: true });
  const workDir = await mkdtemp(resolve(downloadsDir, 'apt-'));
  try {
    const fetched = join(workDir, source.tarball);
    await download(source, fetched).catch((cause: Error) => {
      throw unavailable(source, `apt failed: ${cause.message.trim()}`, cause);
    });
    if (!(await isIntact(fetched, source))) throw unavailable(source, 'apt gave a file with another checksum');
    await rename(fetched, kept);
    return kept;
  } finally {
    await rm(workDir, { recursive: true, force: true });
  }
}

/** Unpacks a tarball, however it is compressed, without its one top folder. `only` are paths in it, top folder and all. */
export async function unpackTarball(tarball: string, dir: string, only: string[] = []): Promise<void> {
  await mkdir(dir, { recursive: true });
  await runTool('tar', ['-xf', tarball, '-C', dir, '--strip-components=1', '--no-same-owner', ...only]);
}

/** Unpacks one folder of the files that a `.deb` installs, at its own path below `dir`. */
export async function unpackDeb(deb: string, dir: string, folder: string): Promise<void> {
  const data = readStaticArchive(await readFile(deb))?.find(({ name }) => name.startsWith('data.tar'));
  if (!data?.bytes) throw new Error(`${deb} is not a Debian package`);
  const tarball = join(dir, data.name);
  await writeFile(tarball, data.bytes);
  await unpackTarball(tarball, dir, [`./${folder}`]);
  await rm(tarball);
}

async function isIntact(path: string, source: DebianSource): Promise<boolean> {
  return existsSync(path) && (await sha256(await readFile(path))) === source.sha256;
}

function poolPath({ name, tarball }: DebianSource): string {
  return `pool/main/${name.slice(0, name.startsWith('lib') ? 4 : 1)}/${name}/${tarball}`;
}

/** apt's own downloader knows the machine's proxies and credentials. The checksum is pinned, so it needs no index. */
async function download(source: DebianSource, into: string): Promise<void> {
  let failure: unknown;
  // One mirror that is down, or is not Debian's, must not hide the others.
  for (const mirror of await mirrors()) {
    const uri = `${mirror.replace(/\/?$/, '/')}${poolPath(source).replaceAll('+', '%2b')}`;
    try {
      await run('/usr/lib/apt/apt-helper', ['-qq', 'download-file', uri, into, `SHA256:${source.sha256}`]);
      return;
    } catch (error) {
      failure ??= new Error((error as { stderr?: string }).stderr || (error as Error).message);
    }
  }
  throw failure;
}

/** The archives from which this machine installs its own release. */
async function mirrors(): Promise<string[]> {
  const codename = /^VERSION_CODENAME="?([\w-]+)/m.exec(await readFile('/etc/os-release', 'utf8'))?.[1];
  const releases = [SUITE, codename, 'stable', 'oldstable'];
  const format = '$(RELEASE) $(COMPONENT) $(REPO_URI)';
  const { stdout } = await run('apt-get', ['indextargets', '--no-release-info', '--format', format]);
  const targets = stdout.split('\n').map((line) => line.split(' '));
  for (const wanted of releases) {
    const uris = targets.flatMap(([release, part, uri]) => (release === wanted && part === 'main' && uri ? [uri] : []));
    if (uris.length > 0) return [...new Set(uris)];
  }
  throw new Error('none of the apt sources is a Debian archive');
}

function unavailable(source: DebianSource, reason: string, cause?: unknown): NeError {
  const hint = `Fetch ${poolPath(source)} (SHA-256 ${source.sha256}) from a Debian mirror, and set ${source.variable} to its path.`;
  return new NeError('toolchain_unavailable', `Cannot get ${source.tarball}: ${reason}\n${hint}`, { hint, cause });
}
