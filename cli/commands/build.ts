import { basename, extname, relative, resolve } from 'node:path';
import { sha256 } from '#shared/digest';
import { NeError } from '#shared/errors/ne-error';
import { readArchive } from '#shared/format/archive/archive';
import { countOf, formatBytes } from '#shared/format/wording';
import { PERMISSIONS } from '#shared/packages/permissions';
import { parseSettings } from '#shared/settings';
import { findCargoProject } from '../build/cargo.ts';
import { type PackOptions, packProject } from '../build/pack-project.ts';
import { writeOutput } from '../files.ts';
import { type OutputOptions, printDiagnostics, printResult } from '../terminal/report.ts';
import { table } from '../terminal/text.ts';

export interface BuildOptions extends PackOptions, OutputOptions {
  output?: string;
}

/** What was linked had all its author's rights, so the difference may come as a surprise. */
function lostRights(declared: { name: string }[]): string[][] {
  return [...PERMISSIONS]
    .filter(([permission]) => !declared.some(({ name }) => name === permission))
    .map(([name, { subject, without }]) => [subject, `an app ${without}, unless its manifest depends on ${name}`]);
}

function inputsOrProject(named: string[]): string[] {
  if (named.length > 0) return named;
  const cargoProject = findCargoProject(process.cwd());
  if (cargoProject) return [relative('.', cargoProject)];
  throw new NeError('invalid_usage', 'Name the source files before any `--`, or run this in a Cargo project.');
}

export async function build(named: string[], flags: string[], options: BuildOptions): Promise<void> {
  const given = inputsOrProject(named);
  const { bytes, inputs, paths, wasLinked, warnings } = await packProject(given, flags, options);
  const [first = ''] = inputs;
  const output = options.output ?? `${basename(first, extname(first))}.ne`;
  if ([...given, ...inputs].some((input) => resolve(input) === resolve(output))) {
    throw new NeError('invalid_usage', `${output} is an input.`, { hint: 'Name another file with --output.' });
  }
  const archive = await readArchive(bytes, parseSettings(process.env).limits);
  writeOutput(output, bytes);

  const hash = await sha256(bytes);
  printDiagnostics([...warnings, ...archive.warnings]);
  printResult(options, { path: output, hash, size: bytes.length, files: paths }, [
    `Built ${output}: ${countOf(archive.modules.length, 'module')}, ${formatBytes(bytes.length)}`,
    ...table([['hash', hash], ...(wasLinked ? lostRights(archive.dependencies) : [])]),
  ]);
}
