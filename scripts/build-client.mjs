// Builds dist-client/, the second npm package: the client library, and the commands that need only a service. What they
// use of other packages is bundled, so it depends on none. Plain JavaScript, because it may be Node 20 that runs it.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleForNode } from './bundle-command.mjs';

const root = realpathSync(fileURLToPath(new URL('..', import.meta.url)));
const out = resolve(process.argv[2] ?? join(root, 'dist-client'));
const read = (...path) => readFileSync(join(...path), 'utf8');
const { version, license, engines } = JSON.parse(read(root, 'package.json'));

/** The commands that are left out. Each is imported only when it runs. */
const FULL_ONLY = /\/commands\/(build|gc|init|inspect|install|run-here|serve|tools|translate)\.ts$/;

/** An esbuild plugin that puts this code in place of every import whose path matches. */
function replacing(filter, contents) {
  const namespace = filter.source;
  return {
    name: 'replacing',
    setup(plugin) {
      plugin.onResolve({ filter }, () => ({ path: 'replaced', namespace }));
      plugin.onLoad({ filter: /./, namespace }, () => ({ contents, resolveDir: root }));
    },
  };
}

const PLUGINS = [
  replacing(/\/edition\.ts$/, `export const isThin = true; export const version = () => ${JSON.stringify(version)};`),
  replacing(FULL_ONLY, "import { fullPackageNeeded } from '#cli/node-24'; throw fullPackageNeeded();"),
];

/** Returns the paths of all that went in. */
async function bundle() {
  const { build } = await import('esbuild');
  const shared = { absWorkingDir: root, outdir: out, bundle: true, metafile: true };
  const entryPoints = { bin: 'cli/main.ts', program: 'cli/program.ts', 'wasm-host': 'cli/run/wasm-host.ts' };
  const results = await Promise.all([
    bundleForNode({ ...shared, entryPoints, plugins: PLUGINS }, './program.cjs'),
    build({ ...shared, entryPoints: ['cli/client/index.ts'], format: 'esm', target: 'es2022' }),
  ]);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/** The records' types are inferred from Zod's, so its declarations come too, and none of its code. */
function writeTypes() {
  const types = join(out, 'types');
  const tsc = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  execFileSync(process.execPath, [tsc, '--project', join(root, 'tsconfig.client.json'), '--outDir', types]);
  for (const path of readdirSync(types, { recursive: true }).filter((each) => each.endsWith('.d.ts'))) {
    writeFileSync(join(types, path), read(types, path).replace(/(from |import\()(['"])zod(?=['"/])/g, '$1$2#zod'));
  }
  const isWanted = (path) => (statSync(path).isDirectory() ? !/(src|v3|mini)$/.test(path) : path.endsWith('.d.ts'));
  cpSync(realpathSync(join(root, 'node_modules', 'zod')), join(types, 'zod'), { recursive: true, filter: isWanted });
}

function licences(inputs) {
  const names = new Set([
    'zod',
    ...inputs.flatMap((path) => /.*node_modules\/((@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []),
  ]);
  const texts = [...names].sort().map((name) => {
    const folder = join(root, 'node_modules', name);
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `This package includes parts of ${name}:\n\n${read(folder, file)}`;
  });
  return [read(root, 'LICENSE'), ...texts].join('\n\n');
}

const MANIFEST = {
  name: 'ne-cloud-client',
  version,
  description: 'Runs, fetches, uploads and publishes apps on an ne-cloud service',
  license,
  type: 'module',
  engines,
  bin: { 'ne-cloud': 'bin.cjs' },
  exports: {
    '.': { types: './types/cli/client/index.d.ts', default: './index.js' },
    './package.json': './package.json',
  },
  imports: { '#shared/*': './types/shared/*.js', '#zod': './types/zod/index.js', '#zod/*': './types/zod/*/index.js' },
};

if (!process.argv[2]) rmSync(out, { recursive: true, force: true });
const inputs = await bundle();
const heavy = inputs.filter((path) => /^services\/(?!translator\/model\/)/.test(path));
if (heavy.length > 0) throw new Error(`The client reaches ${heavy[0]}. Add what leads there to FULL_ONLY.`);
writeTypes();
writeFileSync(join(out, 'LICENSE'), licences(inputs));
writeFileSync(join(out, 'package.json'), `${JSON.stringify(MANIFEST, null, 2)}\n`);
cpSync(join(root, 'cli', 'client', 'README.md'), join(out, 'README.md'));
