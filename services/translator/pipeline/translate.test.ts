import { hash } from 'node:crypto';
import { unzipSync } from 'fflate';
import { describe, expect, test, vi } from 'vitest';
import { NeError } from '#shared/errors/ne-error';
import { DEFAULT_LIMITS } from '#shared/limits';
import { TARGETS } from '#shared/targets';
import { zipOf } from '#tests/fuzz/raw-zip';
import { refusal } from '#tests/fuzz/refusal';
import { translate } from './translate.ts';

const MAGIC = Buffer.from('4243c0de', 'hex');
const bitcode = (text) => Buffer.concat([MAGIC, Buffer.from(text)]);
const needs = (name, more = '') => `- dependency: {name: ${name}, major: 1${more}}\n`;
const texts = (zip) =>
  Object.fromEntries(Object.entries(unzipSync(zip)).map(([path, bytes]) => [path, Buffer.from(bytes).toString()]));

/** Its programs spell out their modules in link order, so that these tests see what the pipeline gave it. */
async function compile({ modules, onStage }) {
  onStage?.('compile');
  const portable = modules.map(({ bytes }) => (MAGIC.equals(bytes.subarray(0, 4)) ? bytes : bitcode(bytes)));
  const linked = portable.map((bytes) => Buffer.from(bytes.subarray(4))).join('+');
  const programs = Object.fromEntries(TARGETS.map((target) => [target, Buffer.from(`${target}:${linked}`)]));
  return {
    portable,
    programs: linked.includes('main') ? programs : undefined,
    stubs: [],
    warnings: [],
    cache: { hits: 0, misses: 0 },
  };
}

function run(source, published = {}, more = {}) {
  const releases = Object.entries(published).map(([name, { files, requirements = [] }]) => {
    const bytes = zipOf(files);
    return {
      name,
      version: '1.0.0',
      sha256: hash('sha256', bytes),
      owner: 'publisher',
      yanked: false,
      requirements,
      bytes,
    };
  });
  const packages = {
    releases: async (name) => releases.filter((release) => release.name === name),
    download: async ({ bytes }) => bytes,
    names: async () => Object.keys(published),
  };
  const bytes = source instanceof Uint8Array ? source : zipOf(source);
  return translate({
    source: bytes,
    owner: 'author',
    compiler: { compile },
    packages,
    limits: DEFAULT_LIMITS,
    ...more,
  });
}

const MAIN = { 'main.bc': bitcode('main') };

test('the compiler gets the upload’s modules, then its packages’, with their owners and options', async () => {
  const spy = vi.fn(compile);
  const stages = [];
  const manifest = `${needs('lua')}${needs('ne_filesystem')}- pragma: {name: no_wasm_simd}`;
  const source = zipOf({ 'z.ll': 'z', ...MAIN, 'manifest.yaml': manifest });
  const lua = {
    files: { 'lapi.bc': bitcode('lapi'), 'manifest.yaml': '- pragma: {name: function_pointer_casts}' },
    requirements: [{ name: 'libc', major: 1, require: 'supported' }],
  };
  const translation = await run(
    source,
    { lua },
    { compiler: { compile: spy }, onStage: (stage) => stages.push(stage) },
  );
  expect(spy.mock.calls[0][0]).toMatchObject({
    uploadHash: hash('sha256', source),
    modules: [
      { path: 'main.bc', owner: 'author' },
      { path: 'z.ll', owner: 'author' },
      { path: 'lua@1.0.0/lapi.bc', owner: 'publisher' },
    ],
    libc: true,
    permissions: ['ne_filesystem'],
    functionPointerCasts: true,
    wasmSimd: false,
  });
  expect(stages).toEqual(['unpack', 'resolve', 'compile', 'bundle']);
  expect(translation.dependencies.map(({ name }) => name)).toEqual(['libc', 'lua', 'ne_filesystem']);
  expect(translation.requirements[0]).toEqual({ name: 'lua', major: 1, require: 'request_permission' });
  expect(Object.keys(unzipSync(translation.artifacts.portable))).toEqual(['main.bc', 'manifest.yaml', 'z.bc']);
});

test('a library has only the portable artifact', async () => {
  const { kind, artifacts, bundles } = await run({ 'lib.ll': 'lib', 'lib.h': '' });
  expect([kind, Object.keys(artifacts), bundles]).toEqual(['library', ['portable'], {}]);
});

test('a misspelt package gets its line and a suggestion', async () => {
  const { diagnostics } = await refusal(() => run({ ...MAIN, 'Manifest.yml': `# a\n${needs('lbc')}` }));
  expect(diagnostics).toMatchObject([{ file: 'Manifest.yml', line: 2, column: 22, hint: 'Did you mean "libc"?' }]);
});

test('a misnamed manifest is pointed out, in a build and in a failure that it may have caused', async () => {
  const files = { ...MAIN, 'manifest.yaml.txt': needs('libc') };
  const codesOf = async (...args) => (await refusal(() => run(...args))).diagnostics.map(({ code }) => code);
  const failing = (code) => ({ compiler: { compile: () => Promise.reject(new NeError(code, 'No.')) } });
  const nested = zipOf({ 'n.ll': 'n', 'manifest.yaml': needs('ne_filesystem') });

  expect((await run(files)).warnings).toMatchObject([{ code: 'misnamed_manifest' }]);
  expect(await codesOf(files, {}, failing('main_needs_libc'))).toEqual(['main_needs_libc', 'misnamed_manifest']);
  expect(await codesOf({ ...files, 'n.ne': nested })).toEqual(['permission_required', 'misnamed_manifest']);
  expect(await codesOf(files, {}, failing('inline_assembly'))).toEqual(['inline_assembly']);
});

test('an upload and its packages share the limit on unpacked bytes, remembered or not', async () => {
  const published = { big: { files: { 'big.ll': 'b'.repeat(600) } } };
  const files = { ...MAIN, 'manifest.yaml': needs('big'), data: 'd'.repeat(600) };
  const tight = () => run(files, published, { limits: { ...DEFAULT_LIMITS, unpackedBytes: 1000 } });
  expect((await refusal(tight)).code).toBe('unpacked_too_large');
  await run(files, published);
  expect((await refusal(tight)).code).toBe('unpacked_too_large');
});

describe('permissions', () => {
  const published = {
    saver: {
      files: { 'saver.ll': 's' },
      requirements: [{ name: 'ne_filesystem', major: 1, require: 'request_permission' }],
    },
  };
  const nested = zipOf({ 'n.ll': 'n', 'manifest.yaml': needs('ne_filesystem') });

  test.each([
    [needs('ne_filesystem') + needs('ne_io'), ['ne_filesystem']],
    [needs('ne_filesystem') + needs('saver'), ['ne_filesystem']],
    [needs('ne_filesystem', ', require: supported'), []],
    [needs('ne_filesystem', ', require: none'), []],
    [needs('libc'), []],
  ])('%j grants %j', async (manifest, granted) => {
    expect((await run({ ...MAIN, 'manifest.yaml': manifest }, published)).permissions).toEqual(granted);
  });

  test.each([
    ['saver', { 'manifest.yaml': needs('saver') }],
    ['n.ne', { 'n.ne': nested }],
  ])('%s cannot grant one to an app, and fails it by name', async (name, files) => {
    const error = await refusal(() => run({ ...MAIN, ...files }, published));
    expect(error).toMatchObject({ code: 'permission_required', message: expect.stringContaining(name) });
    expect((await run({ 'lib.ll': 'lib', ...files }, published)).kind).toBe('library');
  });
});

describe('bundles', () => {
  const manifest = `# kept\n${needs('fonts')}- pragma: {name: unknown}\n`;
  const fonts = {
    files: {
      'f.ll': 'f',
      'f.h': '',
      'sans.ttf': 'sans',
      LICENSE: 'theirs',
      app: 'x',
      '_platform_specific/wasm/w': 'w',
    },
  };
  const inner = zipOf({ 'n.ll': 'n', 'n.dat': 'n', 'n.h': '' });
  const files = {
    ...MAIN,
    'main.ll': 'twin',
    'a.ll': 'a',
    'a.c.bc': bitcode('ac'),
    'manifest.yaml': manifest,
    LICENSE: 'ours',
    tuning: 'common',
    'lib/n.ne': inner,
    'n.ne': inner,
    '_platform_specific/arm64/tuning': 'arm',
    '_platform_specific/all/other': 'other',
  };

  test('each has its program, the manifest, common data and its own architecture’s', async () => {
    const { bundles, dataFiles, warnings, allInOneSize } = await run(files, { fonts });
    const common = {
      'manifest.yaml': manifest,
      LICENSE: 'ours',
      'n.dat': 'n',
      'sans.ttf': 'sans',
      'fonts@1.0.0/LICENSE': 'theirs',
      'fonts@1.0.0/app': 'x',
    };
    expect(texts(bundles.arm64)).toEqual({ ...common, app: 'arm64:a+ac+main+twin+n+f', tuning: 'arm' });
    expect(texts(bundles.wasm)).toEqual({
      ...common,
      'app.wasm': 'wasm:a+ac+main+twin+n+f',
      tuning: 'common',
      other: 'other',
      w: 'w',
    });
    expect(Buffer.from(dataFiles.arm64.get('tuning')).toString()).toBe('arm');
    expect(warnings.map(({ file }) => file)).toEqual(['fonts@1.0.0/LICENSE', 'fonts@1.0.0/app']);
    const sizes = TARGETS.map((target) => bundles[target].length);
    expect(allInOneSize).toBeGreaterThan(Math.max(...sizes));
    expect(allInOneSize).toBeLessThan(sizes[0] + sizes[1] + sizes[2]);
  });

  test('the order of entries, a wrapping folder and the portable artifact all give the same bytes', async () => {
    const first = await run(files, { fonts });
    const wrapped = Object.fromEntries(
      Object.entries(files)
        .map(([path, bytes]) => [`w\\${path}`, bytes])
        .reverse(),
    );
    for (const source of [wrapped, first.artifacts.portable]) {
      const { bundles, artifacts } = await run(source, { fonts });
      expect(bundles).toEqual(first.bundles);
      expect(artifacts).toEqual(first.artifacts);
    }
  });

  test.each(['app', 'App.wasm', 'app/config'])('the app’s own data cannot be called %s', async (path) => {
    expect((await refusal(() => run({ ...MAIN, [path]: 'x' }))).code).toBe('reserved_path');
  });

  test('no path is both a file and a folder', async () => {
    const lib = { files: { 'l.ll': 'l', a: '1', 'b/c/d': '2', 'b.txt': '3' } };
    const { dataFiles } = await run(
      { ...MAIN, 'manifest.yaml': needs('lib'), 'a/x': '4', b: '5', 'own.h': '6' },
      { lib },
    );
    expect([...dataFiles.wasm.keys()].sort()).toEqual(['a/x', 'b', 'b.txt', 'lib@1.0.0/a', 'lib@1.0.0/b/c/d', 'own.h']);
    const clash = { ...MAIN, b: '', '_platform_specific/wasm/b/c': '' };
    expect((await refusal(() => run(clash))).code).toBe('duplicate_entry');
  });

  test('large files, and names that mean something to JavaScript, arrive whole', async () => {
    const big = Buffer.from(Array.from({ length: 900_000 }, (_, index) => index).join());
    const { bundles } = await run({ ...MAIN, big, constructor: 'c' });
    expect(texts(bundles.arm64)).toMatchObject({ big: big.toString(), constructor: 'c' });
  });
});
