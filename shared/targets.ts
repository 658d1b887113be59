/** The machines that programs are built for. */
export const TARGETS = ['wasm', 'x86-64', 'arm64'] as const;
export type Target = (typeof TARGETS)[number];

/** What `/artifact/<hash>/<name>` can name: a program, or the finalized `.ne`. */
export const ARTIFACT_NAMES = [...TARGETS, 'portable'] as const;
export type ArtifactName = (typeof ARTIFACT_NAMES)[number];

const SPELLINGS = new Map<string, Target>([
  ['wasm', 'wasm'],
  ['wasm32', 'wasm'],
  ['x86-64', 'x86-64'],
  ['x86_64', 'x86-64'],
  ['amd64', 'x86-64'],
  ['x64', 'x86-64'],
  ['arm64', 'arm64'],
  ['aarch64', 'arm64'],
  ['arm', 'arm64'],
]);

export function parseTarget(spelling: string): Target | undefined {
  return SPELLINGS.get(spelling.toLowerCase());
}

export function parseArtifactName(spelling: string): ArtifactName | undefined {
  return spelling.toLowerCase() === 'portable' ? 'portable' : parseTarget(spelling);
}

export function byTarget<T>(make: (target: Target) => T): Record<Target, T> {
  return Object.fromEntries(TARGETS.map((target) => [target, make(target)])) as Record<Target, T>;
}

/** Makes one value for each target, all at once. */
export async function forEachTarget<T>(make: (target: Target) => Promise<T>): Promise<Record<Target, T>> {
  const entries = await Promise.all(TARGETS.map(async (target) => [target, await make(target)]));
  return Object.fromEntries(entries) as Record<Target, T>;
}
