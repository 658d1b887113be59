// Builds dist/, which is what an installed package runs, since Node refuses .ts under node_modules. It has the same
// folders as the sources. Plain JavaScript, because it may be Node 20 that runs it.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleForNode } from './bundle-command.mjs';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');

/** npm runs `prepare` to pack, to link and to install from git, but also whenever a checkout installs its packages. */
function isInstallingCheckout({ npm_lifecycle_event, npm_command, npm_config_local_prefix, npm_config_global }) {
  const isInstalling = npm_lifecycle_event === 'prepare' && ['ci', 'install'].includes(npm_command);
  return isInstalling && npm_config_global !== 'true' && realpathSync(npm_config_local_prefix ?? root) === root;
}

function run(command, args, options) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/** Node reads `#shared/…` by the nearest package.json, so the built code has one that leads to the built files. */
function mapSubpathImports() {
  const { type, imports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  writeFileSync(join(root, 'dist', 'package.json'), JSON.stringify({ type, imports }).replaceAll('*.ts', '*.js'));
}

if (!isInstallingCheckout(process.env)) {
  // As in a fresh clone, or in the clone for `npm install --global`, where npm puts the packages elsewhere.
  if (!existsSync(tsc)) run('npm ci --include=dev --global=false --dry-run=false --no-audit', [], { shell: true });
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  run(process.execPath, [tsc, '--project', 'tsconfig.build.json']);
  mapSubpathImports();
  const entryPoints = { bin: 'cli/main.ts', 'wasm-host': 'cli/run/wasm-host.ts' };
  await bundleForNode(
    { absWorkingDir: root, entryPoints, outdir: 'dist/cli/run', packages: 'external' },
    '../program.js',
  );
}
