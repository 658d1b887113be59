import { z } from 'zod';
import { isDamage } from '#shared/builds/blobs';
import { bundleName, DOWNLOAD_NAMES } from '#shared/builds/download-names';
import { blobKey } from '#shared/builds/store-layout';
import { awaitsRepair, ENCODINGS, type StoredArtifact, type StoredBuild } from '#shared/builds/stored-build';
import { NeError } from '#shared/errors/ne-error';
import { chooseVersion } from '#shared/packages/choose-version';
import { type ArtifactName, parseArtifactName } from '#shared/targets';
import { notOffered } from '../await-target.ts';
import { chooseEncoding, encodingFor } from '../downloads/negotiate.ts';
import { ReadyBuild } from '../downloads/ready-build.ts';
import { downloadReplies, sendDownload } from '../downloads/send-download.ts';
import { buildReference, HASH } from '../http/parameters.ts';
import { reply } from '../http/replies.ts';
import { type Call, route } from '../http/route.ts';

interface Wanted {
  name: ArtifactName;
  bundle: boolean;
}

const ZIP = 'application/zip';
const ELF = 'application/x-executable';
const MEDIA_TYPES: Record<ArtifactName, string> = {
  wasm: 'application/wasm',
  'x86-64': ELF,
  arm64: ELF,
  'windows-x86-64': 'application/vnd.microsoft.portable-executable',
  riscv64: ELF,
  portable: ZIP,
};

/** Past this, the plain bytes are sent instead. */
const WAIT_FOR_ENCODING_MS = 3000;

export const getArtifact = route({
  id: 'getArtifact',
  method: 'GET',
  path: '/artifact/:build/:arch',
  summary: 'Downloads a program or its bundle, waiting until it is built',
  access: 'read',
  params: z.object({
    build: buildReference,
    arch: z
      .string()
      .describe(
        '`wasm`, `x86-64`, `arm64` or `portable`; or `windows-x86-64` or `riscv64`, which the first request has built. Add `.zip` to a machine’s name for its bundle',
      ),
  }),
  replies: {
    ...downloadReplies('The artifact', [...new Set(Object.values(MEDIA_TYPES))]),
    302: { description: 'For `name@range`: the newest ready build of the highest matching version' },
  },
  handle(call) {
    const { build, arch } = call.params;
    const wanted = parseArch(call, arch);
    return HASH.test(build) ? sendArtifact(call, build.toLowerCase(), wanted) : redirectToBuild(call, build, wanted);
  },
});

function parseArch({ api }: Call, arch: string): Wanted {
  const bundle = /\.zip$/i.test(arch);
  const name = parseArtifactName(bundle ? arch.slice(0, -'.zip'.length) : arch);
  if (name && !(bundle && name === 'portable')) return { name, bundle };
  throw notOffered(api.settings, arch);
}

async function sendArtifact(call: Call, hash: string, wanted: Wanted): Promise<Response> {
  const { api, request } = call;
  const ready = new ReadyBuild(call, hash);
  const target = wanted.name === 'portable' ? undefined : wanted.name;
  let build = await ready.get(target);
  // A range is always of the plain bytes, so that a download can be resumed whatever the client accepts.
  const accepted = request.headers.has('range') ? null : request.headers.get('accept-encoding');
  if (build.compressing && target && !wanted.bundle && chooseEncoding(accepted, ENCODINGS)) {
    const lacksVariants = ({ compressing, artifacts }: StoredBuild): boolean =>
      compressing === true && !artifacts[target]?.br;
    build = await ready.waiter.whileTrue(build, lacksVariants, WAIT_FOR_ENCODING_MS);
  }

  const artifact = artifactOf(build, wanted);
  if (artifact.pieces && awaitsRepair(build)) await ready.awaitRepair(build);
  const file = wanted.bundle
    ? { mediaType: ZIP, filename: bundleName(wanted.name) }
    : { mediaType: MEDIA_TYPES[wanted.name], filename: DOWNLOAD_NAMES[wanted.name] };
  const report = (): Promise<unknown> => ready.reportDamage(build);
  const encoding = encodingFor(artifact, accepted);
  const encoded = encoding && artifact[encoding];
  if (encoded) {
    try {
      return await sendDownload(
        api,
        request,
        { key: blobKey(encoded.sha256), blob: encoded, encoding, ...file },
        report,
      );
    } catch (error) {
      if (!isDamage(error)) throw error;
      await report().catch(() => undefined);
    }
  }
  const plain = { key: blobKey(artifact.sha256), blob: artifact, ...file };
  return ready.mending(build, () => sendDownload(api, request, plain, report));
}

function artifactOf({ artifacts, bundles }: StoredBuild, { name, bundle }: Wanted): StoredArtifact {
  const found = bundle && name !== 'portable' ? bundles[name] : artifacts[name];
  if (!found) throw new NeError('build_is_library', 'The upload has no entry point, so it is a library.');
  return found;
}

async function redirectToBuild(call: Call, reference: string, { name, bundle }: Wanted): Promise<Response> {
  const { chosen } = await chooseVersion(call.api, reference);
  call.hash = chosen.build;
  if (chosen.takenDown) await call.api.builds.require(chosen.build);
  return reply(null, 302, { location: `/artifact/${chosen.build}/${name}${bundle ? '.zip' : ''}` });
}
