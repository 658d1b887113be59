import { z } from 'zod';
import { NeError } from '../../errors/ne-error.ts';
import { ABOUT_FIELDS, type About, cleanAboutField } from '../about.ts';
import { checkRelease, type ReleaseName } from '../release-name.ts';
import { decodeText, normalizeText } from '../text.ts';
import { quote } from '../wording.ts';

export const PACKAGE_JSON = 'package.json';

const fieldsSchema = z.looseObject({ name: z.string(), version: z.string() });

/** The name, without its scope, the version, and what it says of itself. */
export function readPackageJson(bytes: Uint8Array): ReleaseName & { about: About } {
  const text = normalizeText(decodeText(bytes));
  if (complaintAbout(text)) throw syntaxError(text);
  const { data, error } = fieldsSchema.safeParse(JSON.parse(text));
  if (data) {
    return {
      ...checkRelease({ name: data.name.replace(/^@[^/]+\//, ''), version: data.version }),
      about: aboutOf(data),
    };
  }
  const field = String(error.issues[0]?.path[0] ?? 'name');
  throw new NeError('invalid_tarball', `${PACKAGE_JSON} has no "${field}" that is a string.`, {
    file: PACKAGE_JSON,
    hint: 'Give it both, as in {"name": "lua", "version": "5.4.4"}.',
  });
}

/** As npm does, it passes over a field that it cannot use. */
function aboutOf(fields: Record<string, unknown>): About {
  const about: About = {};
  for (const field of ABOUT_FIELDS) {
    // An old form of the licence is `{"type": "MIT", "url": …}`.
    const written = (fields[field] as { type?: unknown } | undefined)?.type ?? fields[field];
    const text = typeof written === 'string' && cleanAboutField(field, written).text;
    if (text) about[field] = text;
  }
  return about;
}

function complaintAbout(text: string): string | undefined {
  try {
    JSON.parse(text);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** Whether more text could make JSON of it. */
function mayGoOn(start: string): boolean {
  const complaint = complaintAbout(start);
  if (!complaint || complaint.includes('end of JSON input')) return true;
  return Number(/JSON at position (\d+)/.exec(complaint)?.[1]) >= start.length;
}

/** V8 gives no position for an unexpected token, so this looks for the longest start that it finds no fault in. */
function syntaxError(text: string): NeError {
  let [good, bad] = [0, text.length + 1];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (mayGoOn(text.slice(0, middle))) good = middle;
    else bad = middle;
  }
  const lines = text.slice(0, good).split('\n');
  const [line, column] = [lines.length, (lines.at(-1)?.length ?? 0) + 1];
  const [found] = text.slice(good, good + 2);
  const problem = found === undefined ? 'it ends too soon,' : `${quote(found)} is unexpected`;
  return new NeError('invalid_tarball', `${PACKAGE_JSON} is not JSON: ${problem} at line ${line}, column ${column}.`, {
    ...{ file: PACKAGE_JSON, line, column },
    hint: 'JSON is UTF-8, with double quotes, a comma between items and none after the last, and no comments.',
  });
}
