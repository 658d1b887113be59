import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { DEFAULT_LIMITS, LIMITS } from './limits.ts';
import { parseSettings, SETTINGS } from './settings.ts';

it('has the contract’s defaults, and takes a blank for unset', () => {
  const defaults = { port: 8787, host: '127.0.0.1', dataDir: '.data', tokens: [], limits: DEFAULT_LIMITS };
  expect(parseSettings({ PORT: '', NE_TOKENS: ' ' })).toMatchObject(defaults);
});

it('reads values as people and Workers give them', () => {
  const env = { PORT: 0, NE_TOKENS: ' ann:a:b , ann:c,\r\n', NE_PRIVATE_DOWNLOADS: 'TRUE', NE_MAX_ENTRIES: '5\r' };
  expect(parseSettings({ ...env, NE_LEASE_SECONDS: '.5' })).toMatchObject({
    port: 0,
    tokens: [
      { owner: 'ann', secret: 'a:b' },
      { owner: 'ann', secret: 'c' },
    ],
    privateDownloads: true,
    leaseSeconds: 0.5,
    limits: { entries: 5 },
  });
});

it('names every wrong setting at once, and no value', () => {
  const env = { PORT: '70000', NE_TOKENS: 'hunter2', NE_PRIVATE_DOWNLOADS: 'hunter2', NE_MAX_UPLOAD_BYTES: '32MB' };
  expect(() => parseSettings(env)).toThrow(
    /^PORT must .* NE_TOKENS must .* NE_PRIVATE_DOWNLOADS must be true or false\. NE_MAX_UPLOAD_BYTES must/,
  );
  expect(() => parseSettings(env)).toThrow(
    expect.objectContaining({ message: expect.not.stringContaining('hunter2') }),
  );
});

it.each([
  [{ NE_TOKENS: '../a:secret' }, 'NE_TOKENS'],
  [{ NE_TOKENS: 'ann:' }, 'NE_TOKENS'],
  [{ NE_TOKENS: 'ann:same,bob:same' }, 'twice'],
  [{ NE_TOKENS: 'ann:secret', NE_ADMINS: 'bob' }, 'NE_ADMINS'],
  [{ NE_PRIVATE_DOWNLOADS: '1' }, 'needs tokens'],
  [{ NE_LEASE_SECONDS: '0' }, 'NE_LEASE_SECONDS'],
])('refuses %j', (env, words) => {
  expect(() => parseSettings(env)).toThrow(words);
});

it('has every setting in the manual', () => {
  const manual = readFileSync(new URL('../docs/operators/operations.md', import.meta.url), 'utf8');
  const names = [
    ...Object.values(SETTINGS).map(([name]) => name),
    ...Object.values(LIMITS).map(({ setting }) => setting),
  ];
  expect(names.filter((name) => !manual.includes(`| \`${name}\` |`))).toEqual([]);
});
