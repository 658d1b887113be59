import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import { projectRoot } from '#translator/model/locations';
import { type OutputOptions, printResult } from '../terminal/report.ts';
import { plain } from '../terminal/text.ts';

export interface InitOptions extends OutputOptions {
  language: keyof typeof STARTERS;
}

/** For each language, its files in cli/starters/ and what `build` is given. */
const STARTERS = {
  c: { files: ['main.c'], build: ' main.c' },
  'c++': { files: ['main.cpp'], build: ' main.cpp' },
  rust: { files: ['Cargo.toml', 'src/main.rs'], build: '' },
};

/** A name that both Cargo and the registry take. */
function packageName(folder: string): string {
  const name = basename(resolve(folder))
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-');
  const trimmed = name.slice(0, 64).replace(/^[^a-z]+|-$/g, '');
  return ['', 'build', 'deps', 'examples', 'incremental'].includes(trimmed) ? 'app' : trimmed;
}

const forShell = (word: string): string =>
  /^[\w./][\w./+-]*$/.test(word) ? word : `-- '${word.replaceAll("'", "'\\''")}'`;

export function init(folder: string, options: InitOptions): void {
  const starter = STARTERS[options.language];
  const name = packageName(folder);
  const files = [...starter.files, 'manifest.yaml'];
  const taken = files.map((file) => join(folder, file)).find(existsSync);
  if (taken) {
    throw new NeError('local_file_error', 'It is there already, so nothing was written.', {
      file: taken,
      hint: 'Name a new folder: `ne-cloud init hello`.',
    });
  }
  for (const file of files) {
    const text = readFileSync(join(projectRoot, 'cli', 'starters', file), 'utf8').replaceAll('NAME', name);
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text, { flag: 'wx' });
  }
  printResult(options, { folder: resolve(folder), files }, [
    `Wrote ${files.join(', ')}. Next:`,
    ...(resolve(folder) === process.cwd() ? [] : [`  cd ${plain(forShell(folder))}`]),
    '  ne-cloud run .',
    `  ne-cloud build${starter.build} -o ${name}_1.0.0.ne && ne-cloud publish ${name}_1.0.0.ne`,
  ]);
}
