import { isSeq } from 'yaml';
import { z } from 'zod';
import type { Diagnostic } from '../../errors/diagnostic.ts';
import { throwIfErrors } from '../../errors/ne-error.ts';
import { DEFAULT_LIMITS, type Limits } from '../../limits.ts';
import { type Requirement, requirementSchema } from '../../packages/package-source.ts';
import { ALL_TARGETS, parseTarget, type Target } from '../../targets.ts';
import { type About, guessedEncoding } from '../about.ts';
import { PLATFORM_FOLDER } from '../entry-path.ts';
import { overLimit } from '../over-limit.ts';
import { isPackageName } from '../release-name.ts';
import { decodeText, isLegacyText, normalizeText } from '../text.ts';
import { ABOUT_PRAGMA, readAboutPragma } from './about-pragma.ts';
import { type Entry, FieldReader, keyword } from './manifest-fields.ts';
import { type ManifestYaml, type Place, parseManifestYaml } from './manifest-yaml.ts';

export const MANIFEST_NAME = 'manifest.yaml';

/** A requirement, and where its name is written. */
export interface Dependency extends Requirement {
  place: Place;
}

export interface Manifest {
  /** As it was written, comments and unknown pragmas included, with plain line feeds. */
  text: string;
  dependencies: Dependency[];
  /** Folders under `_platform_specific/`, and whose bundles they go into. */
  platforms: { arch: Target | 'all'; folder: string }[];
  /** The pragmas' names. */
  pragmas: string[];
  about: About;
  warnings: Diagnostic[];
}

const ARCHES = [...ALL_TARGETS, 'all'] as const;
const REQUIRE = requirementSchema.shape.require.options;
const SUB_PACKAGE_PATH = new RegExp(`^(?:\\./)?${PLATFORM_FOLDER}/([^/]+)/?$`, 'i');

const word = z.string('a single value');
const wholeNumber = word.regex(/^\d{1,9}$/, 'a whole number').transform(Number);

const dependencySchema = z.object({
  name: word.toLowerCase().refine(isPackageName, 'a package’s name (a-z, 0-9, `_`, `-` and `.`)'),
  major: wholeNumber,
  minor: wholeNumber.optional(),
  patch: wholeNumber.optional(),
  require: word
    .transform(keyword)
    .pipe(z.enum(REQUIRE, `one of ${REQUIRE.join(', ')}`))
    .default('request_permission'),
});

const platformSchema = z.object({
  arch: word
    .transform((arch): string => parseTarget(arch) ?? keyword(arch))
    .pipe(z.enum(ARCHES, `one of ${ARCHES.join(', ')}`)),
  sub_package_path: word
    .overwrite((path) => path.replaceAll('\\', '/').normalize('NFC'))
    .regex(SUB_PACKAGE_PATH, `a folder directly in ${PLATFORM_FOLDER}/`),
});

const pragmaSchema = z.object({ name: word.transform(keyword) });

/** Reads a manifest in any encoding. Throws an NeError that has each mistake with its line and column. */
export function parseManifest(
  source: Uint8Array | string,
  limits: Limits = DEFAULT_LIMITS,
  file = MANIFEST_NAME,
): Manifest {
  if (source.length > limits.manifestBytes) {
    throw overLimit('manifestBytes', limits, `The manifest has ${source.length} bytes`, file);
  }
  const text = normalizeText(typeof source === 'string' ? source : decodeText(source));
  const yaml = parseManifestYaml(text, limits, file);
  const reader = new FieldReader(yaml);
  const manifest: Manifest = { text, dependencies: [], platforms: [], pragmas: [], about: {}, warnings: [] };

  for (const entry of entriesOf(yaml, reader)) {
    if (entry.kind === 'dependency') {
      const fields = reader.parse(entry, dependencySchema, 'refuse');
      if (fields?.patch !== undefined && fields.minor === undefined) {
        reader.report(entry.fields.get('patch')?.key, 'A `patch` needs a `minor`.', 'Give both, or neither.');
      }
      if (fields) manifest.dependencies.push({ ...fields, place: yaml.placeOf(entry.fields.get('name')?.value) });
    } else if (entry.kind === 'platform') {
      const fields = reader.parse(entry, platformSchema, 'refuse');
      if (fields)
        manifest.platforms.push({ arch: fields.arch, folder: fields.sub_package_path.replace(SUB_PACKAGE_PATH, '$1') });
    } else {
      const fields = reader.parse(entry, pragmaSchema, 'ignore');
      if (fields) manifest.pragmas.push(fields.name);
      if (fields?.name === ABOUT_PRAGMA) readAboutPragma(entry, yaml, reader, manifest);
    }
  }
  throwIfErrors(reader.mistakes);
  const showsAccents = /\P{ASCII}/u.test(Object.values(manifest.about).join());
  if (showsAccents && typeof source !== 'string' && isLegacyText(source)) manifest.warnings.push(guessedEncoding(file));
  return manifest;
}

export function* entriesOf(yaml: ManifestYaml, reader: FieldReader): Generator<Entry> {
  for (const { contents } of yaml.documents) {
    if (reader.isBlank(contents)) continue;
    if (!isSeq(contents)) {
      reader.report(contents, 'The manifest must be a list, with `- ` before each entry.');
      continue;
    }
    for (const item of contents.items) {
      const entry = reader.isBlank(item) ? undefined : reader.entry(item);
      if (entry) yield entry;
    }
  }
}
