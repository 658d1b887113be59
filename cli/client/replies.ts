// Checks what a reply must hold for the client to act on it: whatever becomes a path, a size or a permission. It does so
// without the service's schemas, which take longer to load than `run` may, and it lets a newer service add fields.
import type { BuildList } from '#shared/builds/build-list';
import type { BuildRecord } from '#shared/builds/build-record';
import { isCode } from '#shared/errors/codes';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError } from '#shared/errors/ne-error';
import { isPackageName, isVersion } from '#shared/format/release-name';
import type { PackageList, PackageRecord, Publication } from '#shared/packages/package-record';

export type Check<T = unknown> = (value: unknown) => value is T;

const LARGEST_FILE = 2 ** 31;

const isText = (value: unknown): value is string => typeof value === 'string';
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;
const isNumber = (value: unknown): value is number => typeof value === 'number';
const isSize = (value: unknown): value is number =>
  isNumber(value) && Number.isInteger(value) && value >= 0 && value < LARGEST_FILE;

function textThat(test: (text: string) => boolean): Check<string> {
  return (value): value is string => isText(value) && test(value);
}

function optional(check: Check): Check {
  return (value): value is unknown => value === undefined || check(value);
}

function listOf(check: Check): Check {
  return (value): value is unknown => Array.isArray(value) && value.every(check);
}

function tableOf(check: Check): Check {
  return (value): value is unknown => isObject(value) && Object.values(value).every(check);
}

function shape<T>(fields: Record<string, Check>): Check<T> {
  return (value): value is T => isObject(value) && Object.entries(fields).every(([key, check]) => check(value[key]));
}

const isHash = textThat((text) => /^[0-9a-f]{64}$/.test(text));
const FILE = { sha256: isHash, size: isSize };
const isName = textThat(isPackageName);
const areDiagnostics = listOf(shape({ severity: isText, code: isText, message: isText }));
const VERSION = {
  ...FILE,
  version: textThat(isVersion),
  status: isText,
  build: isHash,
  warnings: optional(areDiagnostics),
};

export const isBuildRecord = shape<BuildRecord>({
  hash: isHash,
  status: isText,
  source: shape(FILE),
  targets: optional(tableOf(shape({ status: isText, diagnostics: optional(areDiagnostics) }))),
  artifacts: tableOf(shape(FILE)),
  bundles: tableOf(shape(FILE)),
  dependencies: listOf(shape({ name: isName, version: VERSION.version, sha256: isHash })),
  permissions: listOf(isText),
  stubs: listOf(isText),
  diagnostics: areDiagnostics,
  timings: tableOf(isNumber),
  cache: shape({ hits: isNumber, misses: isNumber }),
});
export const isPublication = shape<Publication>({ ...VERSION, name: isName });
export const isPackageRecord = shape<PackageRecord>({ name: isName, versions: listOf(shape(VERSION)) });
export const isPackageList = shape<PackageList>({ packages: listOf(isText), next: optional(isText) });
export const isSearchPage = shape<Required<Pick<PackageList, 'results'>> & PackageList>({
  results: listOf(shape({ name: isName })),
  next: optional(isText),
});
export const isBuildList = shape<BuildList>({
  builds: listOf(shape({ hash: isHash, status: isText, changedAt: isText, createdAt: optional(isText) })),
  next: optional(isText),
});

const isProblem = shape<{ code: string; detail: string; hint?: string; diagnostics?: Diagnostic[] }>({
  code: isText,
  detail: isText,
  hint: optional(isText),
  diagnostics: optional(areDiagnostics),
});

/** The error that a reply stands for, with the service's own code unless that is newer than this client. */
export function errorOf(response: Response, body: unknown): NeError {
  const retryAfterSeconds = Number(response.headers.get('retry-after')) || undefined;
  if (!isProblem(body)) {
    const message = `${response.url} answered ${response.status}, but not as ne-cloud does.`;
    return new NeError('unexpected_reply', message, { retryAfterSeconds });
  }
  const { code, detail, hint, diagnostics } = body;
  return new NeError(isCode(code) ? code : 'unexpected_reply', detail, { hint, diagnostics, retryAfterSeconds });
}
