import type { ArtifactName } from '../targets.ts';

/** What each artifact is called once it is saved. */
export const DOWNLOAD_NAMES: Record<ArtifactName, string> = {
  wasm: 'app.wasm',
  'x86-64': 'app-x86-64',
  arm64: 'app-arm64',
  'windows-x86-64': 'app.exe',
  riscv64: 'app-riscv64',
  portable: 'app.ne',
};

export const bundleName = (artifact: ArtifactName): string => `app-${artifact}.zip`;
