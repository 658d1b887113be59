import { join } from 'node:path';
import { bundleName, DOWNLOAD_NAMES } from '#shared/builds/download-names';
import { formatBytes } from '#shared/format/wording';
import { ARTIFACT_NAMES, type ArtifactName, TARGETS, type Target } from '#shared/targets';
import { digestOf } from '../digest.ts';
import { writeOutput } from '../files.ts';
import { type LocalTranslation, translateFile } from '../local/translate-file.ts';
import { type OutputOptions, printDiagnostics, printResult } from '../terminal/report.ts';
import { factRows } from '../terminal/summary.ts';
import { table } from '../terminal/text.ts';

export interface CheckOptions extends OutputOptions {
  package?: string[];
}

export interface TranslateOptions extends CheckOptions {
  output: string;
  arch?: Target[];
  bundles?: boolean;
  debug?: boolean;
}

interface Written {
  path: string;
  sha256: string;
  size: number;
}

/** `app.ne` is a likely name for the input, which must not be overwritten. */
const FILE_NAMES: Record<ArtifactName, string> = { ...DOWNLOAD_NAMES, portable: 'app-portable.ne' };

export async function check(file: string, options: CheckOptions): Promise<void> {
  const translation = await translateFile(file, options.package ?? []);
  printDiagnostics(translation.warnings);
  const heading = `${file} is a portable ${translation.kind}`;
  printResult(options, factsOf(translation), [heading, ...table(factRows(translation))]);
}

export async function translate(file: string, options: TranslateOptions): Promise<void> {
  const targets = [...new Set(options.arch ?? TARGETS)];
  const translation = await translateFile(file, options.package ?? [], { targets, debug: options.debug });
  const write = (key: string, name: string, bytes: Uint8Array | undefined, mode: number): [string, Written][] => {
    if (!bytes) return [];
    const path = join(options.output, name);
    writeOutput(path, bytes, mode);
    return [[key, { path, sha256: digestOf(bytes), size: bytes.length }]];
  };
  const artifacts = ARTIFACT_NAMES.flatMap((name) =>
    write(name, FILE_NAMES[name], translation.artifacts[name], name === 'portable' ? 0o666 : 0o777),
  );
  const bundles = (options.bundles ? targets : []).flatMap((target) =>
    write(target, bundleName(target), translation.bundles[target], 0o666),
  );

  printDiagnostics(translation.warnings);
  const files = [...artifacts, ...bundles].map(([, { path, size }]) => [path, formatBytes(size)]);
  printResult(
    options,
    { ...factsOf(translation), artifacts: Object.fromEntries(artifacts), bundles: Object.fromEntries(bundles) },
    [`${file} is translated, as a ${translation.kind}`, ...table([...files, ...factRows(translation)])],
  );
}

/** The fields that a build record has too. */
function factsOf(translation: LocalTranslation): object {
  const { hash, kind, dependencies, permissions, stubs, warnings, toolchain, timings, cache } = translation;
  return { hash, kind, dependencies, permissions, stubs, diagnostics: warnings, toolchain, timings, cache };
}
