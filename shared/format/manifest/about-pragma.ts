import { isScalar } from 'yaml';
import type { Diagnostic } from '../../errors/diagnostic.ts';
import { ABOUT_FIELDS, type About, cleanAboutField } from '../about.ts';
import { warning } from '../warning.ts';
import { didYouMean, quote } from '../wording.ts';
import type { Entry, FieldReader } from './manifest-fields.ts';
import type { ManifestYaml } from './manifest-yaml.ts';

export const ABOUT_PRAGMA = 'about';

const MOST_WARNINGS = 20;

/** Adds the pragma's fields to `about`. Its mistakes are only warnings: a pragma never stops a manifest from building. */
export function readAboutPragma(
  { fields }: Entry,
  yaml: ManifestYaml,
  reader: FieldReader,
  { about, warnings }: { about: About; warnings: Diagnostic[] },
): void {
  const warn = (node: unknown, message: string, hint?: string): void => {
    if (warnings.length >= MOST_WARNINGS) return;
    warnings.push(warning('invalid_about', message, { ...yaml.placeOf(node), hint }));
  };
  for (const [key, pair] of fields) {
    const field = ABOUT_FIELDS.find((known) => known === (key === 'licence' ? 'license' : key));
    const value = yaml.follow(pair.value);
    if (!field) {
      // Between braces a comma ends a value, and YAML takes the words after it for a key.
      const hint = value
        ? didYouMean(key, ABOUT_FIELDS)
        : 'If it is part of the text before it, put that text in quotes.';
      if (key !== 'name') warn(pair.key, `The about pragma has no field ${quote(String(pair.key))}.`, hint);
    } else if (!reader.isBlank(value)) {
      const { text, fault } = isScalar(value)
        ? cleanAboutField(field, String(value.value))
        : { text: undefined, fault: `The ${field} must be text, not a list or a map, so it is left out.` };
      if (fault) warn(pair.value, fault);
      if (text) about[field] = text;
    }
  }
}
