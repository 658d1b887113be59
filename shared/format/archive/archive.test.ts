import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import * as fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { mutateBytes, Random } from '#tests/fuzz/mutate';
import { rawZip, zipOf } from '#tests/fuzz/raw-zip';
import { refusal } from '#tests/fuzz/refusal';
import { NeError } from '../../errors/ne-error.ts';
import { DEFAULT_LIMITS } from '../../limits.ts';
import { writeZip } from '../zip/write-zip.ts';
import { readArchive } from './archive.ts';

const BITCODE = Buffer.from('4243c0de35140000050000000a0d', 'hex');
const TEXT = '; café\ndeclare void @f()\n';
const MANIFEST = '- dependency:\n    name: libc\n    major: 1\n';
const FILES = { 'main.bc': BITCODE, 'lib/util.ll': TEXT, 'manifest.yaml': MANIFEST, 'data/été.txt': 'sun '.repeat(50) };

const read = (bytes) => readArchive(bytes, DEFAULT_LIMITS);
const listed = (files) => files.map(({ path, bytes }) => [path, Buffer.from(bytes).toString('latin1')]);
const paths = (files) => files.map(({ path }) => path);
const renamed = (rename) => Object.entries(FILES).map(([name, contents]) => ({ name: rename(name), contents }));

async function contents(bytes) {
  const { modules, data, dependencies } = await read(bytes);
  return { modules: listed(modules), data: listed(data), dependencies: dependencies.map(({ name }) => name) };
}

const folder = mkdtempSync(join(tmpdir(), 'ne-archive-'));
afterAll(() => rmSync(folder, { recursive: true }));
for (const [name, bytes] of Object.entries(FILES)) {
  mkdirSync(dirname(join(folder, 'app', name)), { recursive: true });
  writeFileSync(join(folder, 'app', name), bytes);
}
symlinkSync('app/main.bc', join(folder, 'link.bc'));

function infoZip(...args) {
  rmSync(join(folder, 'out.zip'), { force: true });
  execFileSync('zip', ['-qr', 'out.zip', ...args], { cwd: folder });
  return readFileSync(join(folder, 'out.zip'));
}

function withUnicodePath({ name, contents }) {
  const legacy = Buffer.from(name.replaceAll('é', '?'));
  const extra = Buffer.concat([Buffer.from('757000000100000000', 'hex'), Buffer.from(name)]);
  extra.writeUInt16LE(extra.length - 4, 2);
  extra.writeUInt32LE(crc32(legacy), 5);
  return { name: legacy, contents, extra };
}

describe('zips as people make them', () => {
  test.each(
    Object.entries({
      clean: () => zipOf(FILES),
      'in another order': () => rawZip(renamed(String).reverse()),
      Finder: () =>
        rawZip([
          { name: 'app/', method: 0, mode: 0o40755 },
          ...renamed((name) => `app/${name.normalize('NFD')}`),
          ...['__MACOSX/app/._main.bc', 'app/._main.bc', 'app/.DS_Store', '.DS_Store', 'app/Icon\r'].map((name) => ({
            name,
            contents: 'x',
          })),
        ]),
      PowerShell: () => rawZip([{ name: 'app\\lib\\' }, ...renamed((name) => `app/${name}`.replaceAll('/', '\\'))]),
      'two wrapping folders': () => rawZip(renamed((name) => `./home/app/${name}`)),
      'the UTF-8 flag': () => rawZip(renamed(String).map((entry) => ({ ...entry, flags: 0x800 }))),
      'code page 437': () => rawZip(renamed((name) => Buffer.from(name.replaceAll('é', '\x82'), 'latin1'))),
      'a Unicode path field': () => rawZip(renamed(String).map(withUnicodePath)),
      'Manifest.YAML': () => rawZip(renamed((name) => name.replace('manifest.yaml', 'Manifest.YAML'))),
      'manifest.yml': () => rawZip(renamed((name) => name.replace('.yaml', '.yml'))),
      'a comment that holds a zip': () => rawZip(renamed(String), zipOf({ 'other.bc': BITCODE })),
      'a trailing line break': () => Buffer.concat([zipOf(FILES), Buffer.from('\r\n')]),
      'Info-ZIP': () => infoZip('app'),
      zip64: () => infoZip('-fz', 'app'),
      'stored entries': () => infoZip('-0', 'app'),
      'data descriptors': () => execFileSync('zip', ['-qr', '-', 'app'], { cwd: folder }),
    }),
  )('%s', async (_, make) => {
    expect(await contents(make())).toEqual({
      modules: listed([
        { path: 'lib/util.ll', bytes: TEXT },
        { path: 'main.bc', bytes: BITCODE },
      ]),
      data: [['data/été.txt', FILES['data/été.txt']]],
      dependencies: ['libc'],
    });
  });

  test.each(
    Object.entries({
      'a byte-order mark': Buffer.from(`\ufeff${TEXT}`),
      CRLF: Buffer.from(TEXT.replaceAll('\n', '\r\n')),
      'UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
      'UTF-16 with no mark': Buffer.from(TEXT, 'utf16le'),
      'big-endian UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(TEXT, 'latin1'),
    }),
  )('text with %s', async (_, bytes) => {
    const { modules } = await read(zipOf({ 'MAIN.LL': bytes }));
    expect(Buffer.from(modules[0].bytes).toString()).toBe(TEXT);
  });

  test('a stray Windows-1252 byte spoils no UTF-8', async () => {
    const { modules } = await read(
      zipOf({ 'a.ll': Buffer.concat([Buffer.from(`\ufeff${TEXT}; `), Buffer.from([0x80])]) }),
    );
    expect(Buffer.from(modules[0].bytes).toString()).toBe(`${TEXT}; €`);
  });

  test('a module is read by its contents', async () => {
    expect(paths((await read(zipOf({ 'MAIN.BC': TEXT, 'b.ll': BITCODE }))).modules)).toEqual(['MAIN.BC', 'b.ll']);
  });
});

describe('refusals', () => {
  const beside = (entry) => () => rawZip([{ name: 'main.bc', contents: BITCODE }, entry]);
  test.each([
    ['unsafe_path', '"../x"', beside({ name: '../x' })],
    ['unsafe_path', 'leaves', beside({ name: 'a\\..\\..\\x' })],
    ['unsafe_path', '"/x"', beside({ name: '/x' })],
    ['unsafe_path', 'C:', beside({ name: 'C:\\x' })],
    ['unsafe_path', '"a\\u001b[0m"', beside({ name: 'a\x1b[0m' })],
    ['unsafe_path', 'longer', beside({ name: 'a'.repeat(2000) })],
    ['symbolic_link', 'link.bc', () => infoZip('-y', 'link.bc')],
    ['duplicate_entry', '"main.bc" is in the archive twice', beside({ name: './main.bc' })],
    ['duplicate_entry', 'both a file and a folder', () => zipOf({ a: '', 'a.bc': BITCODE, 'a/b': '' })],
    ['duplicate_entry', 'both the manifest', () => zipOf({ ...FILES, 'manifest.yml': '' })],
    ['crc_mismatch', '"a.txt"', beside({ name: 'a.txt', contents: 'a', crc: 1 })],
    ['crc_mismatch', '"a.txt"', beside({ name: 'a.txt', contents: 'a', crc: 1, method: 0 })],
    ['crc_mismatch', '"big"', beside({ name: 'big', contents: Buffer.alloc(3e6), crc: 1 })],
    ['corrupt_archive', 'not the 9', beside({ name: 'a', contents: 'a', size: 9 })],
    ['corrupt_archive', 'cannot be inflated', beside({ name: 'a', packed: Buffer.from([7, 7]), size: 9 })],
    ['corrupt_archive', '"main.bc" is not where', () => zipOf(FILES).fill('x', 30, 31)],
    ['encrypted_archive', 'encrypted', () => infoZip('-P', 'secret', 'app')],
    ['unsupported_compression', 'bzip2', beside({ name: 'a', method: 12 })],
    ['not_bitcode', 'native ELF', () => zipOf({ 'main.bc': readFileSync('/bin/true') })],
    ['not_bitcode', 'C or C++ source', () => zipOf({ 'main.ll': '#include <stdio.h>\nint main() {}' })],
    ['not_bitcode', 'empty', () => zipOf({ 'main.bc': '' })],
    ['no_modules', '"lib.ne"', () => zipOf({ 'lib.ne': zipOf({ 'a.txt': '' }) })],
    ['not_a_zip', '"lib.ne" is not a zip: it is bare LLVM bitcode', () => zipOf({ 'lib.ne': BITCODE })],
    ['unsafe_path', '"lib.ne/../x"', () => zipOf({ 'lib.ne': zipOf({ '../x': '' }) })],
    ['misplaced_platform_file', 'no architecture', beside({ name: '_platform_specific/a.txt' })],
    ['misplaced_platform_file', 'is code', beside({ name: '_platform_specific/arm64/a.bc' })],
  ])('%s: %s', async (code, text, make) => {
    expect(await refusal(() => read(make()))).toMatchObject({ code, message: expect.stringContaining(text) });
  });
});

test('nested archives are merged, and a library that comes twice is linked once', async () => {
  const zlib = zipOf({ 'z.bc': BITCODE, 'z.h': '', 'manifest.yaml': MANIFEST });
  const png = zipOf({ 'png/png.bc': BITCODE, 'png/z.ne': zlib, 'png/gamma.dat': '' });
  const archive = await read(zipOf({ 'main.bc': BITCODE, 'lib/png.ne': png, 'z.ne': zlib }));
  expect(paths(archive.modules)).toEqual(['main.bc', 'lib/png.ne/png.bc', 'lib/png.ne/z.ne/z.bc']);
  expect(archive.data).toMatchObject([{ path: 'gamma.dat', within: 'lib/png.ne/' }]);
  expect(paths(archive.headers)).toEqual(['z.h']);
  expect(archive.manifest).toBeUndefined();
  expect(archive.dependencies).toMatchObject([{ name: 'libc', place: { file: 'lib/png.ne/z.ne/manifest.yaml' } }]);
});

test('platform folders go by name, by mapping, or to all', async () => {
  const { platformFiles, data, warnings } = await read(
    zipOf({
      'main.bc': BITCODE,
      'manifest.yaml': '- platform: {arch: amd64, sub_package_path: _platform_specific/intel/}',
      '_platform_specific/intel/a': 'intel',
      '_platform_specific/aarch64/a': 'arm',
      '_platform_specific/all/b': 'all',
      '_platform_specific/wasn/a': 'lost',
    }),
  );
  const all = [['b', 'all']];
  expect(Object.values(platformFiles).map(listed)).toEqual([all, [['a', 'intel']], [['a', 'arm']], all, all]);
  expect(data).toEqual([]);
  expect(warnings).toMatchObject([{ code: 'unused_platform_folder', hint: 'Did you mean "wasm"?' }]);
});

describe('a manifest under another name', () => {
  test.each([
    'manifest.yaml.txt',
    'Manifest.txt',
    'manifest',
    'manifest.ymal',
    'mainfest.yaml',
    'manifest (1).yaml',
    'app.manifest.yml',
    'src/manifest.yaml',
  ])('%s stays data, with a warning', async (file) => {
    const { data, dependencies, warnings } = await read(zipOf({ 'main.bc': BITCODE, [file]: MANIFEST }));
    expect([paths(data), dependencies]).toEqual([[file], []]);
    expect(warnings).toMatchObject([{ severity: 'warning', code: 'misnamed_manifest', file }]);
  });

  test('is found in a nested archive, and in any encoding', async () => {
    const inner = zipOf({ 'a.bc': BITCODE, 'manifest.txt': Buffer.from(MANIFEST, 'utf16le') });
    expect((await read(zipOf({ ...FILES, 'a.ne': inner }))).warnings).toMatchObject([
      { file: 'a.ne/manifest.txt', message: expect.stringContaining('Did you mean "a.ne/manifest.yaml"?') },
    ]);
  });

  test.each([
    { 'manifest.json': '{"platform": "web"}' },
    { 'notes.txt': MANIFEST },
    { 'manifest.yaml': '', 'manifest.yaml.bak': MANIFEST },
  ])('is not suspected in %j', async (files) => {
    expect((await read(zipOf({ 'main.bc': BITCODE, ...files }))).warnings).toEqual([]);
  });
});

describe('properties', () => {
  test('what is written is read back, by either writer and in any order', async () => {
    const file = fc.tuple(
      fc.stringMatching(/^([a-cé日 ]{1,3}\/){0,3}[a-c@-]{1,3}\.dat$/),
      fc.uint8Array({ maxLength: 300 }),
    );
    await fc.assert(
      fc.asyncProperty(fc.uniqueArray(file, { selector: ([path]) => path }), async (data) => {
        const files = [...data, ['main.bc', BITCODE]].map(([path, bytes]) => ({ path, bytes }));
        const ours = await contents(writeZip(files));
        expect(ours.data.toSorted()).toEqual(listed(files.slice(0, -1)).sort());
        expect(
          await contents(rawZip(files.toReversed().map(({ path, bytes }) => ({ name: path, contents: bytes })))),
        ).toEqual(ours);
      }),
      { seed: 1 },
    );
  });

  test('a damaged zip is refused, or gives only bytes that were packed', async () => {
    const originals = [zipOf({ ...FILES, 'lib.ne': zipOf(FILES) }), infoZip('-fz', 'app')];
    const packed = new Set(
      [...Object.values(FILES), zipOf(FILES), ''].map((bytes) => Buffer.from(bytes).toString('latin1')),
    );
    const random = new Random('archive');
    const endings = new Set();
    for (let run = 0; run < 750; run++) {
      const result = await contents(mutateBytes(random.pick(originals), random)).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(NeError);
      else for (const [, bytes] of [...result.modules, ...result.data]) expect(packed).toContain(bytes);
      endings.add(result.code ?? 'read');
    }
    expect([...endings]).toEqual(
      expect.arrayContaining(['read', 'crc_mismatch', 'corrupt_archive', 'truncated_archive']),
    );
  });
});
