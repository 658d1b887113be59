import { expect, test } from 'vitest';
import { parseManifest } from './manifest.ts';

const read = (fields) => parseManifest(`- pragma: {name: about, ${fields}}`);

test('the fields are read as one line each, in either spelling of licence', () => {
  const text = '- pragma:\n    name: About\n    Description: |\n      Zips, and\n      unzips\u202e.\n    licence: 0\n';
  expect(parseManifest(text)).toMatchObject({
    about: { description: 'Zips, and unzips.', license: '0' },
    warnings: [],
  });
  expect(read('homepage: https://example.com/a?b#c, license: ').about).toEqual({
    homepage: 'https://example.com/a?b#c',
  });
});

test.each([
  ['description: Small, and fast', { description: 'Small' }, /no field "and fast".*in quotes/],
  ['descripton: x', {}, /Did you mean "description"/],
  ['homepage: "javascript:alert(1)"', {}, /not an address/],
  ['homepage: example.com', {}, /begins with https/],
  ['license: [MIT, ISC]', {}, /must be text/],
  [`description: ${'😀'.repeat(301)}`, { description: `${'😀'.repeat(299)}…` }, /301 characters/],
])('a mistake is only a warning, with its place: %#', (fields, about, message) => {
  const manifest = read(fields);
  expect(manifest.about).toEqual(about);
  expect(manifest.warnings).toMatchObject([{ severity: 'warning', code: 'invalid_about', line: 1 }]);
  expect(`${manifest.warnings[0].message} ${manifest.warnings[0].hint}`).toMatch(message);
});
