const KiB = 1024;
const MiB = 1024 * KiB;

/** Every limit on an upload or a build, with the setting that changes it. Refusals name the setting. */
export const LIMITS = {
  uploadBytes: { setting: 'NE_MAX_UPLOAD_BYTES', default: 32 * MiB },
  unpackedBytes: { setting: 'NE_MAX_UNPACKED_BYTES', default: 512 * MiB },
  entries: { setting: 'NE_MAX_ENTRIES', default: 20_000 },
  nesting: { setting: 'NE_MAX_NESTING', default: 8 },
  manifestBytes: { setting: 'NE_MAX_MANIFEST_BYTES', default: 256 * KiB },
  packages: { setting: 'NE_MAX_PACKAGES', default: 256 },
  buildSeconds: { setting: 'NE_MAX_BUILD_SECONDS', default: 600 },
  workerMemoryBytes: { setting: 'NE_MAX_WORKER_MEMORY_BYTES', default: 2048 * MiB },
  outputBytes: { setting: 'NE_MAX_OUTPUT_BYTES', default: 512 * MiB },
} as const;

export type Limits = Record<keyof typeof LIMITS, number>;

export const DEFAULT_LIMITS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, limit]) => [name, limit.default]),
) as Limits;
