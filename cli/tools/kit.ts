// A kit is a folder that looks like an installed toolchain: bin/, include/, lib/, and the files for CMake and Meson. It
// holds every path that it needs, so a makefile that names its tools keeps working with no variable set.
import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { NeError } from '#shared/errors/ne-error';
import { isMainTarget, parseTarget } from '#shared/targets';
import { findLlvm, type Llvm } from '#translator/model/find-llvm';
import { cacheDir, projectRoot } from '#translator/model/locations';
import { buildOnce } from '#translator/toolchain/build-once';
import { digestInputs } from '#translator/toolchain/digest-inputs';
import { runTool } from '#translator/toolchain/run-tool';
import { cxxHeaders, libcHeaders } from '#translator/toolchain/sysroot/sysroot';
import { findManifest } from '../build/project.ts';
import { installedReleases, type ReleaseFile } from '../local/installed-packages.ts';
import { kitFiles, PROGRAMS_FOLDER } from './kit-files.ts';

async function buildLinkClient(llvm: Llvm): Promise<string> {
  const source = `${PROGRAMS_FOLDER}/link-client.c`;
  const folder = await buildOnce('link-client', digestInputs([source], process.arch), async (into) => {
    await runTool(llvm.tool('clang'), ['-O2', '-fuse-ld=lld', source, '-o', join(into, 'link-client')], projectRoot);
  });
  return join(folder, 'link-client');
}

/** The folder of the nearest manifest, at or above this one. */
function findProjectFolder(folder: string): string | undefined {
  try {
    if (findManifest(folder)) return folder;
  } catch {
    // One that cannot be listed is no project of this user's.
  }
  return dirname(folder) === folder ? undefined : findProjectFolder(dirname(folder));
}

function installedIn(project: string): ReleaseFile[] {
  return readdirSync(project)
    .sort()
    .flatMap((name) => installedReleases(project, name).slice(-1));
}

/** It appears whole, by a rename, whoever else is writing the same one. */
function writeKit(folder: string, files: Record<string, string>): void {
  mkdirSync(dirname(folder), { recursive: true });
  const scratch = mkdtempSync(`${folder}.writing-`);
  try {
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(scratch, path)), { recursive: true });
      writeFileSync(join(scratch, path), text, { mode: text.startsWith('#!') ? 0o777 : 0o666 });
    }
    chmodSync(scratch, 0o755);
    renameSync(scratch, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** The kit for the project that the working folder is in. */
export async function prepareKit(): Promise<string> {
  if (process.platform !== 'linux' || !isMainTarget(parseTarget(process.arch) ?? '')) {
    throw new NeError('tool_missing', 'These tools run what they link, so they need Linux on x86-64 or arm64.', {
      hint: 'Use a container or a virtual machine, or give the sources to `ne-cloud build`.',
    });
  }
  const llvm = findLlvm();
  const [libc, cxx, client] = await Promise.all([libcHeaders(), cxxHeaders(), buildLinkClient(llvm)]);
  const server = join(import.meta.dirname, 'linker', `server${extname(import.meta.filename)}`);
  const release = readFileSync(join(projectRoot, 'package.json'));
  const meetingPlace = join(cacheDir(), 'tools', `linker-${digestInputs([], server, release, llvm.dir)}`);
  const parts = { llvm, libc, cxx, linker: { client, meetingPlace, server }, includeFolders: [] };

  const project = findProjectFolder(process.cwd());
  const releases = project ? installedIn(project) : [];
  const digest = digestInputs([], JSON.stringify([kitFiles({ ...parts, folder: '' }), releases]));
  const folder = join(cacheDir(), 'tools', `kit-${digest}`);
  if (existsSync(folder)) return folder;
  const packages =
    project && releases.length > 0
      ? await (await import('./project-packages.ts')).describePackages(project, releases)
      : { files: {}, includeFolders: [] };
  writeKit(folder, { ...kitFiles({ ...parts, folder, includeFolders: packages.includeFolders }), ...packages.files });
  return folder;
}
