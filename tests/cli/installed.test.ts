// The package as users get it, installed outside the checkout by the machine's own Node and npm.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { projectRoot } from '#translator/model/locations';
import { buildToolchain } from '#translator/toolchain/build-toolchain';
import { runCommand } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { newUser, outputUntil } from './command.ts';
import { env, PATH } from './outside.ts';

/** With an empty npm cache, these download Node and every dependency. */
const PATIENCE_MS = 900_000;
vi.setConfig({ testTimeout: PATIENCE_MS });

const sh = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env, timeout: PATIENCE_MS, maxBuffer: 2 ** 26 })).stdout;

let repository: string;
const largeFolders: string[] = [];

// They are too large to be left to the exit handler, which has only a few seconds.
afterAll(() => Promise.all(largeFolders.map((folder) => rm(folder, { recursive: true }))));

function largeFolder() {
  const folder = scratchFolder();
  largeFolders.push(folder);
  return folder;
}

beforeAll(async () => {
  repository = largeFolder();
  const listed = await sh(projectRoot, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const path of listed.split('\0')) {
    if (path && existsSync(join(projectRoot, path))) cpSync(join(projectRoot, path), join(repository, path));
  }
  // npm installs every development package before it builds from git. The rest are hundreds of MB that the build never reads.
  const manifest = JSON.parse(readFileSync(join(repository, 'package.json'), 'utf8'));
  const forBuilding = Object.entries(manifest.devDependencies).filter(([name]) =>
    /^(typescript|@types\/node)$/.test(name),
  );
  manifest.devDependencies = Object.fromEntries(forBuilding);
  writeFileSync(join(repository, 'package.json'), JSON.stringify(manifest));
  await sh(repository, 'git', 'init', '--quiet');
  await sh(repository, 'git', 'add', '--all');
  const settings = ['user.name=test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
  await sh(repository, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '-m', 'Test');
});

async function install(spec) {
  const project = largeFolder();
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  await sh(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', spec);
  return project;
}

/** Serves, builds and runs hello world, and has `more` look at the service before it stops. */
async function tryOut(project, more) {
  const user = newUser({ PATH, NE_LOG_LEVEL: 'silent' }, [join(project, 'node_modules/.bin/ne-cloud')]);
  const server = user.start(['serve', '--port', '0']);
  const closed = once(server, 'close');
  try {
    const [url] = /http:\S+/.exec(await outputUntil(server, /ready at http:\S+\n/));
    const options = { env: { NE_URL: url } };
    await user.json(['build', join(projectRoot, 'examples/main.c')]);
    const hello = { code: 0, stdout: 'Hello world!\n', stderr: '' };
    expect(await user.ne(['run', 'main.ne'], options)).toEqual(hello);
    expect(await user.ne(['run', '--arch', 'wasm', 'main.ne'], options)).toEqual(hello);
    expect((await fetch(`${url}/page/main.js`)).status).toBe(200);
    // The package has every source that the id is a digest of, so it shares the checkout's toolchain and builds.
    expect((await user.json(['upload', 'main.ne'], options)).toolchain).toBe((await buildToolchain()).id);
    await more?.(user, options);
  } finally {
    server.kill('SIGTERM');
  }
  expect(await closed).toEqual([0, null]);
}

async function npmPack() {
  const copy = largeFolder();
  cpSync(repository, copy, { recursive: true, filter: (path) => basename(path) !== '.git' });
  symlinkSync(join(projectRoot, 'node_modules'), join(copy, 'node_modules'));
  const [{ filename, files }] = JSON.parse(await sh(copy, 'npm', 'pack', '--json'));
  expect(files.map(({ path }) => path).filter((path) => /\.(test|suite)\.|^tests\//.test(path))).toEqual([]);
  return join(copy, filename);
}

/** What npm would make of the tarball, with links to this checkout's copies of the packages that it declares. */
async function unpack(tarball) {
  const project = largeFolder();
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  const inModules = (path) => {
    mkdirSync(dirname(join(project, 'node_modules', path)), { recursive: true });
    return join(project, 'node_modules', path);
  };
  await sh(project, 'tar', '-xzf', tarball);
  renameSync(join(project, 'package'), inModules('ne-cloud'));
  const { bin, dependencies } = JSON.parse(readFileSync(inModules('ne-cloud/package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) symlinkSync(join(projectRoot, 'node_modules', name), inModules(name));
  chmodSync(inModules(`ne-cloud/${bin['ne-cloud']}`), 0o755);
  symlinkSync(`../ne-cloud/${bin['ne-cloud']}`, inModules('.bin/ne-cloud'));
  return project;
}

/** npm takes minutes over the first two, so they are for `npm run test:install`. */
const WAYS = process.env.NE_TEST_NPM_INSTALL
  ? {
      'from a git URL': () => install(`git+${pathToFileURL(repository)}`),
      'from a tarball': () => npmPack().then(install),
    }
  : { unpacked: () => npmPack().then(unpack) };

test.for(Object.keys(WAYS))(
  '%s, it serves hello world, has the library, and runs apps with none of the heavy packages',
  async (way) => {
    const project = await WAYS[way]();
    expect(existsSync(join(project, 'node_modules/ne-cloud/dist/cli/client/index.d.ts'))).toBe(true);

    await tryOut(project, async (user, options) => {
      const script = `import { NeClient } from 'ne-cloud';
      import { readFileSync } from 'node:fs';
      const client = new NeClient({ url: process.env.NE_URL });
      const build = await client.upload(readFileSync(process.argv[2]));
      console.log(WebAssembly.validate(await client.downloadArtifact(build, 'wasm')));`;
      writeFileSync(join(project, 'use.js'), script);
      const args = [join(project, 'use.js'), join(user.folder, 'main.ne')];
      expect(await runCommand(['node'], { args, env: { PATH, ...options.env } })).toMatchObject({ stdout: 'true\n' });

      user.write({ 'plain.c': '#include <stdio.h>\nint main(void) { puts("linked"); }' });
      const linked = await user.ne(['env', 'NE_LINKER_IDLE_SECONDS=0', 'sh', '-c', '$CC plain.c && ./a.out']);
      expect(linked).toMatchObject({ code: 0, stdout: 'linked\n' });

      const modules = join(project, 'node_modules');
      const thin = ['.bin', 'ne-cloud', 'commander', 'fastest-levenshtein', 'fflate'];
      const stripped = largeFolder();
      for (const name of readdirSync(modules).filter((each) => thin.includes(each))) {
        cpSync(join(modules, name), join(stripped, 'node_modules', name), { recursive: true, verbatimSymlinks: true });
      }
      const bare = newUser({ PATH, NE_LLVM_DIR: '/nowhere', ...options.env }, [
        join(stripped, 'node_modules/.bin/ne-cloud'),
      ]);
      for (const flags of [[], ['--arch', 'wasm']]) {
        expect(await bare.ne(['run', ...flags, join(user.folder, 'main.ne')])).toMatchObject({
          stdout: 'Hello world!\n',
        });
      }
    });
  },
);
