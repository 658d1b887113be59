import { z } from 'zod';
import type { StoredBuild } from '#shared/builds/stored-build';
import { offeredTargets } from '#shared/builds/target-states';
import { NeError } from '#shared/errors/ne-error';
import { chooseVersion } from '#shared/packages/choose-version';
import { meaningOf, whyNotWasm } from '#shared/packages/permissions';
import { isMainTarget, parseTarget, type Target } from '#shared/targets';
import { notOffered } from '../await-target.ts';
import { ReadyBuild } from '../downloads/ready-build.ts';
import { buildParams } from '../http/parameters.ts';
import { publicUrlOf } from '../http/prefix.ts';
import { reply } from '../http/replies.ts';
import { route } from '../http/route.ts';
import { installScript } from '../install/script.ts';
import { listFiles } from './data-files.ts';

const textReply = (text: string): Response => reply(text, 200, { 'content-type': 'text/plain; charset=utf-8' });

function describePermissions({ permissions }: StoredBuild): string {
  if (permissions.length === 0) return 'It has no permissions: only its streams, its data files and its own folders.';
  return ['It has these permissions:', ...permissions.map((name) => `  ${name}: ${meaningOf(name)}`)].join('\n');
}

/** What to do on a machine that the script cannot install on. */
function otherWays(service: string, release: string, build: StoredBuild, offered: readonly Target[]): string {
  const bundle = (target: Target): string => `${service}/artifact/${build.hash}/${target}.zip`;
  const wasm = [
    'Run its Wasm program with the ne-cloud command, which needs only Node 20:',
    `  ne-cloud --url ${service} run ${release}`,
    `Or give it to any WASI host: ${bundle('wasm')}`,
  ];
  const windows = offered.includes('windows-x86-64') ? [`For Windows there is ${bundle('windows-x86-64')}`] : [];
  return [whyNotWasm(build.diagnostics) ?? wasm, windows].flat().join('\n');
}

export const getInstallScript = route({
  id: 'getInstallScript',
  method: 'GET',
  path: '/install/:app',
  summary: 'A POSIX sh script that installs a published app as ~/.local/bin/<name>',
  access: 'read',
  params: z.object({ app: z.string().max(320).describe('`name@range`, or `name` for its highest version') }),
  replies: { 200: { description: 'The script, for `curl -fsSL … | sh`', mediaTypes: ['text/plain'] } },
  async handle(call) {
    const { api, request, params } = call;
    const { found, chosen } = await chooseVersion(api, params.app.includes('@') ? params.app : `${params.app}@latest`);
    const build = await new ReadyBuild(call, chosen.build).get();
    if (build.kind === 'library') throw new NeError('build_is_library', `${found.name} is a library, not an app.`);
    const [service, offered] = [publicUrlOf(request), offeredTargets(api.settings)];
    const script = installScript({
      service,
      name: found.name,
      version: chosen.version,
      build: build.hash,
      targets: offered.join(' '),
      permissions: describePermissions(build),
      elsewhere: otherWays(service, `${found.name}@${chosen.version}`, build, offered),
      isPrivate: api.settings.privateDownloads,
    });
    return textReply(script);
  },
});

export const getInstallList = route({
  id: 'getInstallList',
  method: 'GET',
  path: '/install/:hash/:arch',
  summary: 'The digests that the install script checks, waiting for the target to be built',
  access: 'read',
  params: buildParams.extend({ arch: z.string().describe('The target') }),
  replies: {
    200: {
      description: 'As sha256sum prints them: each of `files/<path>` and `app`, for a main target, and then `app.zip`',
      mediaTypes: ['text/plain'],
    },
  },
  async handle(call) {
    const { api, params } = call;
    const target = parseTarget(params.arch);
    if (!target) throw notOffered(api.settings, params.arch);
    const ready = new ReadyBuild(call, params.hash);
    // Data files are indexed only once the whole build is ready, and only for the main targets.
    const build = await ready.get(isMainTarget(target) ? undefined : target);
    const [program, bundle] = [build.artifacts[target], build.bundles[target]];
    if (!program || !bundle) throw new NeError('build_is_library', 'A library has no program to install.');
    const lines: string[] = [];
    if (isMainTarget(target)) {
      for (const { path, targets, sha256 } of await ready.mending(build, () => listFiles(api, build))) {
        if (targets.includes(target)) lines.push(`${sha256}  files/${path}\n`);
      }
      // After the files, so that a list which was cut short installs nothing.
      lines.push(`${program.sha256}  app\n`);
    }
    return textReply(`${lines.join('')}${bundle.sha256}  app.zip\n`);
  },
});
