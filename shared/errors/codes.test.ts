import { expect, test } from 'vitest';
import { CLIENT_CODES } from './client-codes.ts';
import { CODES } from './codes.ts';
import { FORMAT_CODES } from './format-codes.ts';
import { REQUEST_CODES } from './request-codes.ts';
import { STORAGE_CODES } from './storage-codes.ts';
import { TRANSLATION_CODES } from './translation-codes.ts';

const SECTIONS = [
  ['Requests and the service', { ...REQUEST_CODES, ...STORAGE_CODES }],
  ['Archives, manifests and packages', FORMAT_CODES],
  ['Translation', TRANSLATION_CODES],
  ['The command line', CLIENT_CODES],
];

const INTRODUCTION = `# Error codes

Every error reply and diagnostic has one of these codes, which never change. The status is the HTTP status where the code
ends a request; a failed build answers 422 whatever its diagnostics. A build that failed with a code marked ↻ is tried again
when it is uploaded again, as any failed build is after a change of toolchain.

<!-- Made from the tables in shared/errors/ by: npx vitest run shared/errors --update -->
`;

const cell = (text) => text.replaceAll('|', '\\|').replace(/<(?=[^`]*(`[^`]*`[^`]*)*$)/g, '&lt;');

test('no two tables claim one code', () => {
  const tables = [REQUEST_CODES, STORAGE_CODES, FORMAT_CODES, TRANSLATION_CODES, CLIENT_CODES];
  expect(tables.flatMap(Object.keys).sort()).toEqual(Object.keys(CODES).sort());
});

test('docs/errors.md gives every code with its fix', async () => {
  const sections = SECTIONS.map(([heading, codes]) => {
    const rows = Object.entries(codes).map(
      ([code, { status, title, fix, transient }]) =>
        `| \`${code}\`${transient ? ' ↻' : ''} | ${status} | ${cell(title)} | ${cell(fix)} |\n`,
    );
    return `\n## ${heading}\n\n| Code | Status | Meaning | Fix |\n| --- | --- | --- | --- |\n${rows.join('')}`;
  });
  await expect(INTRODUCTION + sections.join('')).toMatchFileSnapshot('../../docs/errors.md');
});
