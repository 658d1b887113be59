import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import { endAs, runInForeground } from './child-process.ts';
import { isThin } from './edition.ts';

const isNewEnough = (): boolean => Number.parseInt(process.versions.node, 10) >= 24;

/** This Node if it will do, or else the one in the `node` dependency, whose install script may not have been run. */
export function findNode24(): string | undefined {
  if (isNewEnough()) return process.execPath;
  const folders = createRequire(import.meta.url).resolve.paths('node') ?? [];
  const name = process.platform === 'win32' ? 'node.exe' : 'node';
  const own = folders.map((folder) => join(folder, 'node', 'package.json')).find(existsSync);
  const node = own && join(dirname(own), 'bin', name);
  return node && existsSync(node) ? node : undefined;
}

const NODE_24_HINT =
  'Use Node 24, or let npm install the copy that ne-cloud depends on: allow the scripts of `node`, and `npm rebuild node`.';

export function fullPackageNeeded(): NeError {
  return new NeError('tool_missing', 'This needs the full ne-cloud package, and only ne-cloud-client is installed.', {
    hint: 'Install ne-cloud in its place. It has the same commands, and the compiler too.',
  });
}

/** Returns only on Node 24 or later. On an older one it runs the whole command again under Node 24, and exits. */
export async function moveToNode24(): Promise<void> {
  if (isThin) throw fullPackageNeeded();
  if (isNewEnough()) return;
  const node = findNode24();
  // The mark keeps a dependency that is itself too old from starting one process after another.
  if (!node || process.env.NE_RELAUNCHED) {
    throw new NeError('tool_missing', `This command needs Node 24, not ${process.versions.node}.`, {
      hint: NODE_24_HINT,
    });
  }
  endAs(await runInForeground(node, process.argv.slice(1), { env: { ...process.env, NE_RELAUNCHED: '1' } }));
}
