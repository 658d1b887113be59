import * as fc from 'fast-check';
import { satisfies } from 'semver';
import { expect, test } from 'vitest';
import { refusal } from '#tests/fuzz/refusal';
import { CODES } from '../errors/codes.ts';
import { DEFAULT_LIMITS } from '../limits.ts';
import { resolve, resolveGraph } from './resolve.ts';
import { grantedPermissions, lackingOnWasm, missingPermissions } from './resolve-permissions.ts';

/** `lua@5.4` is a requirement, and `lua@5.4?` an optional one. */
function need(text) {
  const [name, ...version] = text.replace('?', '').split(/[@.]/);
  const [major, minor, patch] = version.map(Number);
  return { name, major, minor, patch, require: text.endsWith('?') ? 'none' : 'request_permission' };
}

/** `published` maps `lua@5.4.4`, or `lua@5.4.4!` if it is yanked, to its requirements. */
function request(wanted, published = {}, more = {}) {
  const all = Object.entries(published).map(([id, needs]) => {
    const [name, version] = id.replace('!', '').split('@');
    return {
      name,
      version,
      sha256: `${name}${version}`,
      owner: 'o',
      yanked: id.endsWith('!'),
      requirements: needs.map(need),
    };
  });
  const packages = {
    releases: async (name) => all.filter((release) => release.name === name),
    names: async () => all.map(({ name }) => name),
  };
  return { requirements: wanted.map(need), packages, limits: DEFAULT_LIMITS, ...more };
}

const versions = async (...args) => (await resolve(request(...args))).map(({ name, version }) => `${name}@${version}`);
const range = (count) => Array.from({ length: count }, (_, index) => index);

const Z = { 'z@1.2.0': [], 'z@1.10.0': [], 'z@1.10.3': [], 'z@1.11.0!': [], 'z@2.0.0': [] };

test.each([
  ['the highest of the major', ['z@1'], Z, ['z@1.10.3']],
  ['an exact minor', ['z@1.2'], Z, ['z@1.2.0']],
  ['a yanked version by exact pin', ['z@1.11.0'], Z, ['z@1.11.0']],
  [
    'a yanked version that a later package pins',
    ['z@1', 'zz@1'],
    { ...Z, 'zz@1.0.0': ['z@1.11.0'] },
    ['z@1.11.0', 'zz@1.0.0'],
  ],
  ['transitively', ['p@1'], { ...Z, 'p@1.0.0': ['z@2', 'libc@1'] }, ['libc@1.0.0', 'p@1.0.0', 'z@2.0.0']],
  [
    'going back',
    ['p@1', 'z@1'],
    { ...Z, 'p@1.2.0': ['z@2'], 'p@1.1.0': ['gone@1'], 'p@1.0.0': ['z@1.2'] },
    ['p@1.0.0', 'z@1.2.0'],
  ],
  ['a cycle', ['a@1'], { 'a@1.0.0': ['b@1'], 'b@1.0.0': ['a@1'] }, ['a@1.0.0', 'b@1.0.0']],
  ['both majors of a platform package', ['ne_io@0.1', 'ne_io@1'], {}, ['ne_io@1.0.0']],
  ['an optional package that is there', ['z@2?', 'ne_window@1?', 'libc@2?'], Z, ['z@2.0.0']],
])('%s', async (_, wanted, published, expected) => {
  expect(await versions(wanted, published)).toEqual(expected);
});

test.each([
  ['missing_package', ['libcc@1'], {}, 'the upload → libcc 1.x.x', '"libc"'],
  ['missing_package', ['lua@5'], { 'ne_lua@5.0.0': [] }, 'lua', '"ne_lua"'],
  ['missing_package', ['p@1'], { 'p@1.0.0': ['gone@1'] }, 'the upload → p@1.0.0 → gone 1.x.x', 'require: none'],
  ['missing_version', ['z@3'], Z, 'z 3.x.x', '2.0.0, 1.11.0 (yanked)'],
  ['missing_version', ['z@1.11'], Z, 'z 1.11.x', '(yanked)'],
  ['missing_version', ['libc@0'], {}, 'libc 0.x.x', '1.0.0'],
  ['missing_version', ['ne_core@2'], {}, 'ne_core 2.x.x', '1.0.0'],
  [
    'version_conflict',
    ['a@1', 'b@1'],
    { ...Z, 'a@1.0.0': ['z@1'], 'b@1.0.0': ['z@2'] },
    'the upload → a@1.0.0 → z 1.x.x, but the upload → b@1.0.0 → z 2.x.x',
    'one version',
  ],
])('%s for %j', async (code, wanted, published, message, hint) => {
  const error = await refusal(() => versions(wanted, published));
  expect(error).toMatchObject({ code, message: expect.stringContaining(message), hint: expect.stringContaining(hint) });
  expect(CODES[code].transient).toBe(true);
});

test('an optional package that is left out is a warning', async () => {
  expect((await resolveGraph(request(['ne_window@1?']))).warnings).toMatchObject([{ code: 'optional_package_absent' }]);
});

test('a cycle ends at the version being published', async () => {
  const published = { 'a@1.0.0': [], 'b@1.0.0': ['a@1'] };
  expect(await versions(['b@1'], published, { self: { name: 'a', version: '1.1.0' } })).toEqual(['b@1.0.0']);
  const error = await refusal(() => versions(['b@1'], published, { self: { name: 'a', version: '2.0.0' } }));
  expect(error.message).toContain('the upload is itself a@2.0.0');
});

test('a lock holds against newer versions, yanking and newly published optional packages', async () => {
  const lock = [{ name: 'z', version: '1.11.0', sha256: 'z1.11.0' }];
  expect(await versions(['z@1', 'p@1?'], { ...Z, 'z@1.12.0': [], 'p@1.0.0': [] }, { lock })).toEqual(['z@1.11.0']);
});

test('the limit on packages', async () => {
  const chain = Object.fromEntries(range(257).map((n) => [`p${n}@1.0.0`, n === 0 ? [] : [`p${n - 1}@1`]]));
  expect(await versions(['p255@1'], chain)).toHaveLength(256);
  expect((await refusal(() => versions(['p256@1'], chain))).message).toContain('NE_MAX_PACKAGES');
});

test('a conflict is found without trying the versions of packages that have no part in it', async () => {
  const bystanders = Object.fromEntries(range(40).flatMap((n) => range(10).map((minor) => [`p${n}@1.${minor}.0`, []])));
  const wanted = [...range(40).map((n) => `p${n}@1`), 'y@1', 'z@1'];
  expect((await refusal(() => versions(wanted, { ...bystanders, ...Z, 'y@1.0.0': ['z@2'] }))).code).toBe(
    'version_conflict',
  );
});

test('a search that would take for ever is given up', async () => {
  // Thirteen pigeons, twelve holes.
  const pigeons = range(13).flatMap((n) => range(12).map((hole) => [`pigeon${n}@1.${hole}.0`, [`hole${hole}@${n}`]]));
  const holes = range(12).flatMap((hole) => range(13).map((n) => [`hole${hole}@${n}.0.0`, []]));
  const error = await refusal(() =>
    versions(
      range(13).map((n) => `pigeon${n}@1`),
      Object.fromEntries([...pigeons, ...holes]),
    ),
  );
  expect(error.code).toBe('resolution_too_complex');
});

test('property: it finds a solution exactly when one exists, and no package in it could be higher', async () => {
  const NAMES = ['a', 'b', 'c', 'd'];
  const name = fc.constantFrom(...NAMES);
  const wants = fc.array(
    fc.tuple(name, fc.constantFrom('1', '1', '1', '1.0', '1.1', '1.1.0', '2')).map((parts) => parts.join('@')),
    { maxLength: 2 },
  );
  const id = fc
    .tuple(name, fc.constantFrom('1.0.0', '1.0.1', '1.1.0', '1.1.0!', '2.0.0'))
    .map((parts) => parts.join('@'));
  const registry = fc.uniqueArray(fc.tuple(id, wants), {
    selector: ([key]) => key.replace('!', ''),
    minLength: 8,
    maxLength: 14,
  });
  let solved = 0;

  const property = fc.asyncProperty(wants, registry, async (wanted, releases) => {
    const published = Object.fromEntries(releases);
    const reach = (choice) => {
      const needs = new Set(wanted);
      const used = new Set();
      for (const text of needs) {
        const chosen = choice.find((key) => key[0] === text[0]);
        if (!chosen || !satisfies(chosen.slice(2, 7), text.slice(2))) return undefined;
        used.add(chosen);
        for (const next of published[chosen]) needs.add(next);
      }
      if ([...used].some((key) => key.endsWith('!') && !needs.has(key.slice(0, -1)))) return undefined;
      return [...used].map((key) => key.slice(0, 7)).sort();
    };
    const keysOf = (letter) => Object.keys(published).filter((key) => key[0] === letter);
    const choices = NAMES.reduce(
      (all, letter) => all.flatMap((choice) => ['-', ...keysOf(letter)].map((key) => [...choice, key])),
      [[]],
    );
    const solutions = choices.map(reach).filter(Boolean);

    if (solutions.length === 0) {
      expect((await refusal(() => versions(wanted, published))).code).toMatch(/^missing_|^version_conflict$/);
      return;
    }
    const found = await versions(wanted, published);
    solved += Number(found.length > 1);
    expect(solutions).toContainEqual(found);
    expect(await versions(wanted.toReversed(), Object.fromEntries(releases.toReversed()))).toEqual(found);
    const isHigher = (other) =>
      other.length === found.length &&
      other.every((key, at) => key === found[at] || (key[0] === found[at][0] && key > found[at] && key in published));
    expect(solutions.filter(isHigher).filter((other) => `${other}` !== `${found}`)).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 600 });
  expect(solved).toBeGreaterThan(30);
});

test('a build keeps the package that was published as ne_socket, and a new one gets the built-in', async () => {
  const published = { 'ne_socket@1.0.0': [], 'ne_socket@2.0.0': [] };
  const old = [{ name: 'ne_socket', version: '1.0.0', sha256: 'ne_socket1.0.0' }];
  const asked = [need('ne_socket@1')];
  for (const more of [{ lock: old }, { earlier: old }]) {
    const kept = await resolveGraph(request(['ne_socket@1'], published, more));
    expect(kept).toMatchObject({ dependencies: old, releases: old, warnings: [] });
    expect([grantedPermissions(asked, kept.releases), missingPermissions(kept, []), lackingOnWasm(kept)]).toEqual([
      [],
      [],
      [],
    ]);
  }
  const fresh = await resolveGraph(request(['ne_socket@1'], published));
  expect(fresh).toMatchObject({ releases: [], warnings: [{ code: 'package_shadowed' }] });
  expect(grantedPermissions(asked, fresh.releases)).toEqual(['ne_socket']);
  expect(lackingOnWasm(fresh)).toMatchObject([{ code: 'not_on_wasm' }]);
  expect(lackingOnWasm(await resolveGraph(request(['ne_socket@1?'])))).toEqual([]);
});
