import { formatBytes } from '#shared/format/wording';
import type { Target } from '#shared/targets';
import type { TargetOptions, UploadOptions } from '../client/client.ts';
import { stageText, withProgress } from './progress.ts';

/** Shows the transfer of `source`, if it comes to one, and then the stages: of one target, or of the build. */
export function watchBuild<T>(
  source: Uint8Array | undefined,
  start: (options: UploadOptions & TargetOptions) => Promise<T>,
  target?: Target,
): Promise<T> {
  return withProgress((show) =>
    start({
      onSend: () => show(`Uploading ${formatBytes(source?.length ?? 0)}`),
      onProgress(build): void {
        const own = target && build.targets?.[target];
        const { stage, waiting } = own?.stage ? own : build;
        show(typeof waiting === 'string' ? waiting : stageText(stage));
      },
      target,
    }),
  );
}
