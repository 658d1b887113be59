import type { Target } from '../targets.ts';

/** What the program is called in each target's bundle. No data file there can have that name, in any case. */
export const PROGRAM_NAMES: Record<Target, string> = {
  wasm: 'app.wasm',
  'x86-64': 'app',
  arm64: 'app',
  'windows-x86-64': 'app.exe',
  riscv64: 'app',
};
