import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findLlvm } from '../services/translator/toolchain/find-llvm.ts';
import { projectRoot } from '../services/translator/toolchain/locations.ts';
import { runTool } from '../services/translator/toolchain/run-tool.ts';
import { writeZip } from '../shared/format/write-zip.ts';

/** Makes examples/main.ne as the ne standard says to, unless it is newer than its source. Returns its path. */
export async function buildExample(): Promise<string> {
  const folder = join(projectRoot, 'examples');
  const archive = join(folder, 'main.ne');
  if (existsSync(archive) && statSync(archive).mtimeMs > statSync(join(folder, 'main.c')).mtimeMs) return archive;
  await runTool(
    findLlvm().tool('clang'),
    ['-I../packages', '-nostdlib', '-emit-llvm', '-o', 'main.bc', '-c', 'main.c'],
    folder,
  );
  writeFileSync(archive, writeZip([{ path: 'main.bc', bytes: readFileSync(join(folder, 'main.bc')) }]));
  return archive;
}
