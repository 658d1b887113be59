import { dirname, join } from 'node:path';
import type { BuildRecord, Stage } from '#shared/builds/build-record';
import { sha256 } from '#shared/digest';
import { NeError } from '#shared/errors/ne-error';
import { checkUpload } from '#shared/format/archive/check-upload';
import { parseSettings } from '#shared/settings';
import { diskCache } from '#translator/compiler/cache/disk-cache';
import { startCompiler } from '#translator/compiler/start-compiler';
import { cacheDir } from '#translator/model/locations';
import { translate } from '#translator/pipeline/translate';
import type { Translation, TranslationRequest } from '#translator/pipeline/translation';
import { readInput } from '../files.ts';
import { stageText, withProgress } from '../terminal/progress.ts';
import { explainToolchain } from './explain-toolchain.ts';
import { LOCAL_OWNER, localPackages } from './local-packages.ts';

export interface LocalTranslation extends Translation {
  hash: string;
  toolchain: string;
  timings: BuildRecord['timings'];
}

type Wanted = Pick<TranslationRequest, 'targets' | 'debug'>;

const UNRESOLVED = ['missing_package', 'missing_version'];
const PACKAGES_HINT = 'No service is asked. Run `ne-cloud install` first, or give it with --package name_1.2.3.ne.';

export function translateFile(file: string, packageFiles: string[], wanted?: Wanted): Promise<LocalTranslation> {
  return translateArchive(readInput(file), dirname(file), packageFiles, wanted);
}

/** The service's pipeline and limits, in this process. Installed packages are looked for in `folder`, and then here. */
export async function translateArchive(
  source: Uint8Array,
  folder: string,
  packageFiles: string[],
  wanted?: Wanted,
): Promise<LocalTranslation> {
  const { limits, workers, moduleCacheBytes, requireWorkerSandbox, wasmSimd } = parseSettings(process.env);
  checkUpload(source, limits);
  const packages = localPackages(packageFiles, [folder, '.'], limits);
  const cache = diskCache(join(cacheDir(), 'module-cache'), moduleCacheBytes);
  const compiler = await startCompiler({
    cache,
    limits,
    workers,
    requireSandbox: requireWorkerSandbox,
    wasmSimd,
    alone: true,
  }).catch(explainToolchain);
  const starts: [Stage, number][] = [];
  try {
    const translation = await withProgress((show) => {
      const onStage = (stage: Stage): void => {
        starts.push([stage, performance.now()]);
        show(stageText(stage));
      };
      return translate({ source, owner: LOCAL_OWNER, compiler, packages, limits, ...wanted, onStage });
    });
    const spans = starts.map(([stage, at], index) => [stage, (starts[index + 1]?.[1] ?? performance.now()) - at]);
    return {
      ...translation,
      hash: await sha256(source),
      toolchain: compiler.toolchain,
      timings: Object.fromEntries(spans),
    };
  } catch (error) {
    if (!(error instanceof NeError) || !UNRESOLVED.includes(error.code)) throw error;
    const diagnostics = error.diagnostics.map((each) => ({ ...each, hint: PACKAGES_HINT }));
    throw new NeError(error.code, error.message, { hint: PACKAGES_HINT, diagnostics });
  } finally {
    await compiler.close();
  }
}
