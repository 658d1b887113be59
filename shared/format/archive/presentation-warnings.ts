import type { Diagnostic } from '../../errors/diagnostic.ts';
import { guessedEncoding } from '../about.ts';
import { ABOUT_PRAGMA } from '../manifest/about-pragma.ts';
import { chooseReadme } from '../readme.ts';
import { isLegacyText } from '../text.ts';
import type { ArchiveTree } from './archive-tree.ts';

/** What will not show as its author meant, on the package's page. A nested archive has no page. */
export function presentationWarnings({ within, manifest, files }: ArchiveTree): Diagnostic[] {
  if (within !== '' || !manifest?.pragmas.includes(ABOUT_PRAGMA)) return [];
  const readme = chooseReadme(files);
  return [...manifest.warnings, ...(readme && isLegacyText(readme.bytes) ? [guessedEncoding(readme.path)] : [])];
}
