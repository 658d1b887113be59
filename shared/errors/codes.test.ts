import { expect, test } from 'vitest';
import { CLIENT_CODES } from './client-codes.ts';
import { CODES } from './codes.ts';
import { FORMAT_CODES } from './format-codes.ts';
import { REQUEST_CODES } from './request-codes.ts';
import { STORAGE_CODES } from './storage-codes.ts';
import { TRANSLATION_CODES } from './translation-codes.ts';

const SECTIONS = [
  [
    'Requests and the service',
    'These are about an HTTP request, or the state of the service. The *store* holds its files and records, the *queue* its\npending work, and a *translator* does the builds. The *edge* is the API when it runs on Cloudflare.',
    { ...REQUEST_CODES, ...STORAGE_CODES },
  ],
  [
    'Archives, manifests and packages',
    'These are about [the `.ne` file](authors/format.md), which is a zip, and the [packages](authors/packages.md) that it depends on. An *entry*\nis one file in the zip.',
    FORMAT_CODES,
  ],
  [
    'Translation',
    'These are about the code. A *module* is one `.bc` or `.ll` file, a *symbol* is the name of a function or a variable, and a *worker* is\nthe process that compiles a module. [The portable ABI](authors/portable-abi.md) says what code may use.',
    TRANSLATION_CODES,
  ],
  [
    'The command line',
    'These come from the `ne-cloud` command or the client library, not from the service. The status only decides\n[the exit code](authors/cli.md#output-and-exit-codes).',
    CLIENT_CODES,
  ],
];

const INTRODUCTION = `# Error codes

Every error and warning has one of these codes. The command prints it in brackets after the message, and
[the API](api.md#errors) gives it as \`code\`. A code never changes, so programs can rely on it.

- *Status* is the HTTP status of a request that ends with this error. A failed build always answers 422, and lists its own errors
  under \`diagnostics\`.
- A code that is described as a warning does not stop the build or the command.
- ↻ marks a cause that can go away. If a build failed with such a code, uploading the same file builds it again. Any other failed
  build is tried again only after an upgrade has changed the service's toolchain.
- A name that begins with \`NE_MAX_\` is one of the service's [limits](operators/operations.md#limits), which only its operator can raise.

<!-- Made from the tables in shared/errors/ by: npx vitest run shared/errors --update -->
`;

const cell = (text) => text.replaceAll('|', '\\|').replace(/<(?=[^`]*(`[^`]*`[^`]*)*$)/g, '&lt;');

test('no two tables claim one code', () => {
  const tables = [REQUEST_CODES, STORAGE_CODES, FORMAT_CODES, TRANSLATION_CODES, CLIENT_CODES];
  expect(tables.flatMap(Object.keys).sort()).toEqual(Object.keys(CODES).sort());
});

test('docs/errors.md gives every code with its fix', async () => {
  const sections = SECTIONS.map(([heading, about, codes]) => {
    const rows = Object.entries(codes).map(
      ([code, { status, title, fix, transient }]) =>
        `| \`${code}\`${transient ? ' ↻' : ''} | ${status} | ${cell(title)} | ${cell(fix)} |\n`,
    );
    return `\n## ${heading}\n\n${about}\n\n| Code | Status | Meaning | Fix |\n| --- | --- | --- | --- |\n${rows.join('')}`;
  });
  await expect(INTRODUCTION + sections.join('')).toMatchFileSnapshot('../../docs/errors.md');
});
