import { NeError } from '#shared/errors/ne-error';
import type { ArtifactName } from '#shared/targets';
import { writeOutput } from '../files.ts';
import { App } from '../run/app.ts';
import { hostTarget } from '../run/choose-program.ts';
import { downloadResumably } from '../run/fill-cache.ts';
import { parseReference } from '../run/reference.ts';
import { chosenService, connect, type GlobalOptions } from '../service.ts';
import { printResult } from '../terminal/report.ts';

export interface FetchOptions extends GlobalOptions {
  arch?: ArtifactName;
  output?: string;
  bundle?: boolean;
}

export async function fetchApp(reference: string, options: FetchOptions): Promise<void> {
  const { arch = hostTarget(), output, bundle } = options;
  if (arch === 'portable' && bundle) throw new NeError('invalid_usage', 'The portable artifact has no bundle.');
  if (!output && (arch === 'portable' || bundle)) {
    throw new NeError('invalid_usage', 'Only programs are cached.', { hint: 'Name a file for it with --output.' });
  }
  const target = arch === 'portable' ? undefined : arch;
  const app = await App.find(chosenService(options), parseReference(reference), target);
  const build = output ? await app.currentBuild(target) : app.build;
  const facts = { hash: build.hash, arch, permissions: build.permissions };

  if (output) {
    const client = await connect(app.service);
    const zip = bundle ? target : undefined;
    const file = zip ? build.bundles[zip] : build.artifacts[arch];
    const bytes = await downloadResumably(app.cache, output, file, (transfer) =>
      zip ? client.downloadBundle(build, zip, transfer) : client.downloadArtifact(build, arch, transfer),
    );
    writeOutput(output, bytes, zip || arch === 'portable' ? 0o666 : 0o777);
    printResult(options, { ...facts, path: output }, [output]);
  } else if (arch !== 'portable') {
    const { path, filesDir } = await app.program(arch);
    if (arch === 'wasm' || arch === hostTarget()) await app.keepForOffline();
    printResult(options, { ...facts, path, filesDir }, [path]);
  }
}
