import { z } from 'zod';
import { NeError } from './errors/ne-error.ts';
import { LIMITS, type Limits } from './limits.ts';
import { MAX_DELIVERIES } from './queue/message.ts';
import { byTarget, FURTHER_TARGETS, parseTarget } from './targets.ts';

export type Environment = Record<string, string | undefined>;

const MiB = 1024 * 1024;

/** An owner's name goes into store keys and logs. */
export const OWNER = /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/;
const SECRET = /^[\x21-\x7e]+$/;
const YES = ['1', 'true', 'yes', 'on'];
const NO = ['0', 'false', 'no', 'off'];

function numberSetting(pattern: RegExp, min: number, max: number, error: string): z.ZodType<number, string> {
  return z
    .string()
    .refine((text) => pattern.test(text) && Number(text) >= min && Number(text) <= max, error)
    .transform(Number);
}

function whole(min: number, max?: number): z.ZodType<number, string> {
  const range = max === undefined ? `of at least ${min}` : `from ${min} to ${max}`;
  return numberSetting(/^\d+$/, min, max ?? Number.MAX_SAFE_INTEGER, `must be a whole number ${range}`);
}

const seconds = numberSetting(/^\d*\.?\d+$/, 0.01, 43_200, 'must be a number of seconds from 0.01 to 43200');
const flag = z.stringbool({ truthy: YES, falsy: NO, error: 'must be true or false' });
const list = z.string().transform((text) => text.split(',').flatMap((item) => item.trim() || []));

const tokens = list
  .transform((items) =>
    items.map((item) => {
      const colon = item.indexOf(':');
      return { owner: item.slice(0, Math.max(colon, 0)).trim(), secret: item.slice(colon + 1).trim() };
    }),
  )
  .refine(
    (all) => all.every(({ owner, secret }) => OWNER.test(owner) && SECRET.test(secret)),
    'must be `owner:secret` pairs with commas between; an owner is letters, digits and `._-`, and a secret is ASCII with no spaces',
  )
  .refine((all) => new Set(all.map(({ secret }) => secret)).size === all.length, 'must not hold one secret twice');

const WHEN = ['on-request', 'always', 'never'] as const;

/** Such as `never`, or `always,riscv64:never`. A later item overrides an earlier one. */
const furtherTargets = list
  .transform((items) =>
    items.map((item) => {
      const [when, name] = item.split(/\s*:\s*(.*)/, 2).reverse();
      const targets = FURTHER_TARGETS.filter((target) => name === undefined || target === parseTarget(name));
      return { targets, when: WHEN.find((word) => word === when?.toLowerCase()) };
    }),
  )
  .refine(
    (rules) => rules.every(({ targets, when }) => when && targets.length > 0),
    `must be on-request, always or never, or pairs such as \`riscv64:never\` for ${FURTHER_TARGETS.join(' and ')}, with commas between`,
  )
  .transform((rules) =>
    byTarget((target) => rules.findLast(({ targets }) => targets.includes(target))?.when ?? WHEN[0], FURTHER_TARGETS),
  );

/** Each setting's variable and form. docs/operators/operations.md says what they mean. */
export const SETTINGS = {
  port: ['PORT', whole(0, 65_535).default(8787)],
  host: ['HOST', z.string().default('127.0.0.1')],
  dataDir: ['NE_DATA_DIR', z.string().default('.data')],
  logLevel: [
    'NE_LOG_LEVEL',
    z.enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent').default('info'),
  ],
  tokens: ['NE_TOKENS', tokens.default([])],
  admins: ['NE_ADMINS', list.default([])],
  privateDownloads: ['NE_PRIVATE_DOWNLOADS', flag.default(false)],
  writesPerMinute: ['NE_MAX_WRITES_PER_MINUTE', whole(1).default(6000)],
  pendingBuilds: ['NE_MAX_PENDING_BUILDS', whole(1).default(500)],
  anonymousBuilds: ['NE_MAX_ANONYMOUS_BUILDS', whole(1).default(20)],
  furtherTargets: ['NE_FURTHER_TARGETS', furtherTargets.prefault('')],
  artifactWaitSeconds: ['NE_ARTIFACT_WAIT_SECONDS', seconds.default(30)],
  memoryCacheBytes: ['NE_MEMORY_CACHE_BYTES', whole(0).default(64 * MiB)],
  moduleCacheBytes: ['NE_MODULE_CACHE_BYTES', whole(1).default(2048 * MiB)],
  runTranslator: ['NE_RUN_TRANSLATOR', flag.default(true)],
  workers: ['NE_WORKERS', whole(1, 1024).optional()],
  jobs: ['NE_JOBS', whole(1, 1024).optional()],
  maxHelpers: ['NE_MAX_HELPERS', whole(0, 1000).default(32)],
  wasmSimd: ['NE_WASM_SIMD', flag.default(true)],
  requireWorkerSandbox: ['NE_REQUIRE_WORKER_SANDBOX', flag.default(false)],
  leaseSeconds: ['NE_LEASE_SECONDS', seconds.default(30)],
  retrySeconds: ['NE_RETRY_SECONDS', seconds.default(2)],
  resendSeconds: ['NE_RESEND_SECONDS', seconds.default(15)],
  sweepSeconds: ['NE_SWEEP_SECONDS', seconds.default(60)],
  maxDeliveries: ['NE_MAX_DELIVERIES', whole(1).default(MAX_DELIVERIES)],
} as const;

export type Settings = { [Name in keyof typeof SETTINGS]: z.output<(typeof SETTINGS)[Name][1]> } & { limits: Limits };

/** Reports every wrong setting at once, and never a value, which may be a secret. A blank setting counts as unset. */
export function parseSettings(env: Record<string, unknown>): Settings {
  const faults: string[] = [];
  const read = (variable: string, schema: z.ZodType): unknown => {
    const result = schema.safeParse(String(env[variable] ?? '').trim() || undefined);
    if (!result.success) faults.push(`${variable} ${result.error.issues[0]?.message}.`);
    return result.data;
  };
  const values = Object.entries(SETTINGS).map(([name, [variable, schema]]) => [name, read(variable, schema)]);
  const limits = Object.entries(LIMITS).map(([name, limit]) => [
    name,
    read(limit.setting, whole(1).default(limit.default)),
  ]);
  const settings = { ...Object.fromEntries(values), limits: Object.fromEntries(limits) } as Settings;
  if (faults.length === 0) faults.push(...contradictions(settings));
  if (faults.length > 0) throw new NeError('invalid_setting', faults.join(' '));
  return settings;
}

function* contradictions({ tokens, admins, privateDownloads }: Settings): Iterable<string> {
  if (!admins.every((admin) => tokens.some(({ owner }) => owner === admin))) {
    yield 'NE_ADMINS must name only owners who have a token in NE_TOKENS.';
  }
  if (privateDownloads && tokens.length === 0) yield 'NE_PRIVATE_DOWNLOADS needs tokens in NE_TOKENS.';
}
