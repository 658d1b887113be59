// `run` with no service: sources are compiled, and a .ne is translated, on this machine.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import type { Target } from '#shared/targets';
import { languageOf } from '../build/compilation.ts';
import { packProject } from '../build/pack-project.ts';
import { digestOf } from '../digest.ts';
import { readInput } from '../files.ts';
import { LocalApp } from '../local/local-app.ts';
import { type LocalTranslation, translateArchive } from '../local/translate-file.ts';
import { hostTarget } from '../run/choose-program.ts';
import { appHome } from '../run/places.ts';
import { isSource, parseReference } from '../run/reference.ts';
import { chosenService } from '../service.ts';
import { printDiagnostics } from '../terminal/report.ts';
import { type RunOptions, runApp } from './run.ts';

interface Packed {
  bytes: Uint8Array;
  /** Where its installed packages are. */
  folder: string;
  home: string;
}

/** A folder stands for its Cargo project, or for the sources in it and in its `src`. */
function sourcesOf(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  if (existsSync(join(path, 'Cargo.toml'))) return [join(path, 'Cargo.toml')];
  const folders = [path, join(path, 'src')].filter((folder) => existsSync(`${folder}/`));
  const sources = folders.flatMap((folder) =>
    readdirSync(folder)
      .sort()
      .filter(languageOf)
      .map((name) => join(folder, name)),
  );
  if (sources.length > 0) return sources;
  throw new NeError('invalid_usage', 'It holds no C, C++ or Rust.', {
    file: path,
    hint: 'Start a project with `ne-cloud init`, or name a source file or a .ne.',
  });
}

/** The app is known by its path, so that it keeps its private folder through an edit. */
async function packSources(path: string, debug?: boolean): Promise<Packed> {
  const sources = sourcesOf(path);
  const forClang = debug && sources.some((source) => languageOf(source)?.startsWith('c')) ? ['-g'] : [];
  const options = debug ? { optimise: '0', rustcFlag: ['-Cdebuginfo=2'] } : {};
  const { bytes, project } = await packProject(sources, forClang, { libc: true, ...options });
  return { bytes, folder: project.folder, home: appHome('sources', { upload: digestOf(Buffer.from(resolve(path))) }) };
}

/** The app has the private folder and the consent that it has when the service builds it. */
function readPacked(path: string, options: RunOptions): Packed {
  if (parseReference(path).kind !== 'file') {
    throw new NeError('invalid_usage', `${path} is not a source file, a project’s folder or a .ne on this machine.`, {
      hint: 'Save a published app first: `ne-cloud fetch NAME --arch portable -o app.ne`.',
    });
  }
  const bytes = readInput(path);
  return { bytes, folder: dirname(path), home: appHome(chosenService(options).url, { upload: digestOf(bytes) }) };
}

export async function runHere(path: string, args: string[], options: RunOptions): Promise<void> {
  const { bytes, folder, home } = isSource(path) ? await packSources(path, options.debug) : readPacked(path, options);
  const translate = (target: Target): Promise<LocalTranslation> =>
    translateArchive(bytes, folder, [], { targets: [target], debug: options.debug });
  const translation = await translate(options.arch === 'wasm' ? 'wasm' : hostTarget());
  printDiagnostics(translation.warnings);
  const named = resolve(basename(path) === 'Cargo.toml' ? dirname(path) : path);
  await runApp(new LocalApp(basename(named, extname(named)), home, translation, translate), args, options);
}
