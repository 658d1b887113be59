/** The machines that every upload is built for. */
export const TARGETS = ['wasm', 'x86-64', 'arm64'] as const;
export type MainTarget = (typeof TARGETS)[number];

/** Those that it is built for when someone first asks. */
export const FURTHER_TARGETS = ['windows-x86-64', 'riscv64'] as const;
export type FurtherTarget = (typeof FURTHER_TARGETS)[number];

export const ALL_TARGETS = [...TARGETS, ...FURTHER_TARGETS] as const;
export type Target = (typeof ALL_TARGETS)[number];

export const isMainTarget = (name: string): name is MainTarget => TARGETS.some((target) => target === name);

/** What `/artifact/<hash>/<name>` can name: a program, or the finalized `.ne`. */
export const ARTIFACT_NAMES = [...ALL_TARGETS, 'portable'] as const;
export type ArtifactName = (typeof ARTIFACT_NAMES)[number];

const X86_64 = ['x86-64', 'x86_64', 'amd64', 'x64'];

const SPELLINGS: Record<Target, string[]> = {
  wasm: ['wasm', 'wasm32'],
  'x86-64': X86_64,
  arm64: ['arm64', 'aarch64', 'arm'],
  'windows-x86-64': ['windows', 'win64', ...X86_64.flatMap((cpu) => [`windows-${cpu}`, `win-${cpu}`, `win32-${cpu}`])],
  riscv64: ['riscv64', 'riscv64gc', 'riscv', 'risc-v', 'rv64', 'rv64gc'],
};

const BY_SPELLING = new Map(ALL_TARGETS.flatMap((target) => SPELLINGS[target].map((each) => [each, target])));

export function parseTarget(spelling: string): Target | undefined {
  return BY_SPELLING.get(spelling.toLowerCase());
}

export function parseArtifactName(spelling: string): ArtifactName | undefined {
  return spelling.toLowerCase() === 'portable' ? 'portable' : parseTarget(spelling);
}

/** Makes one value for each of the targets: by default, the main ones. */
export function byTarget<T, Some extends Target = MainTarget>(
  make: (target: NoInfer<Some>) => T,
  targets: readonly Some[] = TARGETS as readonly Target[] as Some[],
): Record<NoInfer<Some>, T> {
  return Object.fromEntries(targets.map((target) => [target, make(target)])) as Record<Some, T>;
}

/** As `byTarget`, all at once. */
export async function forEachTarget<T, Some extends Target = MainTarget>(
  make: (target: NoInfer<Some>) => Promise<T>,
  targets?: readonly Some[],
): Promise<Record<NoInfer<Some>, T>> {
  const making = Object.entries<Promise<T>>(byTarget(make, targets));
  return Object.fromEntries(await Promise.all(making.map(async ([target, value]) => [target, await value])));
}
