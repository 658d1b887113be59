import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { createTar } from 'nanotar';
import { c, toBitcode } from '../support/clang.ts';
import { mutateBytes, mutateText, type Random, YAML_WORDS } from './mutate.ts';
import { type RawEntry, rawZip, zipOf } from './raw-zip.ts';

export interface FuzzCase {
  kind: string;
  route: '/upload' | '/package';
  body: Uint8Array;
}

/** Valid inputs, which the cases are mutations of. */
export interface Seeds {
  bitcode: Uint8Array[];
  text: string[];
  library: Uint8Array;
}

export const LIBRARY_FILE = 'answer_1.0.0.ne';

const MANIFEST = `# Every kind of entry
- dependency:
    name: answer
    major: 1
    minor: 0
    require: supported
- dependency: {name: ne_filesystem, major: 1}
- platform:
    arch: arm64
    sub_package_path: _platform_specific/phone/
- pragma:
    name: anything
    data: [1, 2]
`;

const LLVM_WORDS = [
  ...['i1', 'i7', 'i128', 'i4096', 'half', 'fp128', 'x86_fp80', 'ptr', 'void', '<3 x i64>', '<vscale x 2 x i8>', '{}'],
  ...['undef', 'poison', 'null', 'zeroinitializer', 'unreachable', 'volatile', 'atomic', 'musttail', 'addrspace(1)'],
  ...['weak', 'common', 'private', 'appending', 'extern_weak', 'thread_local', 'fastcc', 'win64cc', 'naked', '...'],
  ...['inreg', 'byval(i64)', 'sret(i64)', 'section ".init"', 'comdat', 'main', '_start', 'memcpy', 'ne_core_exit'],
];

const PATH_PARTS = [
  ...['a', 'A', 'app', '.', '..', '', 'é', '-o', '@x', '<b>', '%00', '__proto__', '__MACOSX'],
  ...['_platform_specific', 'all', 'wasm', 'main.bc', 'x.ll', 'lib.ne', 'x.h', 'manifest.yml'],
];

export async function compileSeeds(): Promise<Seeds> {
  const source = join(import.meta.dirname, 'seed-program.c');
  const variants = [
    ['-O0'],
    ['-O2'],
    ['-O1', '--target=aarch64-linux-gnu'],
    ['-O1', '-g', '-fdebug-compilation-dir=.'],
  ];
  const compile = (...more: string[]): Promise<Uint8Array[]> =>
    Promise.all(variants.map(async (flags) => (await toBitcode(source, [...flags, ...more])).bytes));
  const library = await toBitcode(c('int library_answer(void) { return 42; }'));
  return {
    bitcode: await compile(),
    text: (await compile('-S')).map((bytes) => Buffer.from(bytes).toString()),
    library: zipOf({ 'answer.bc': library.bytes, 'answer.txt': '42' }),
  };
}

/** An app with every kind of file. It builds, once the library is published. */
export function fullApp(bitcode: Uint8Array, library: Uint8Array): Record<string, string | Uint8Array> {
  return {
    'main.bc': bitcode,
    'manifest.yaml': MANIFEST,
    'lib.ne': zipOf({ 'empty.ll': 'declare void @f()\n', 'copy.bin': library }),
    'data/a.txt': 'a',
    '_platform_specific/phone/b.txt': 'b',
  };
}

export function makeCase(seeds: Seeds, random: Random): FuzzCase {
  const bitcode = random.pick(seeds.bitcode);
  const app = fullApp(bitcode, seeds.library);
  const text = (): Buffer => zipOf({ 'main.ll': mutateText(random.pick(seeds.text), LLVM_WORDS, random) });
  const makers: Record<string, () => Uint8Array> = {
    'zip bytes': () => mutateBytes(zipOf(app), random),
    'zip entries': () =>
      rawZip([...Object.entries(app).map(([name, contents]) => ({ name, contents })), oddEntry(random)]),
    'nested zip': () => zipOf({ ...app, 'lib.ne': mutateBytes(seeds.library, random) }),
    'manifest words': () => zipOf({ ...app, 'manifest.yaml': mutateText(MANIFEST, YAML_WORDS, random) }),
    'manifest bytes': () => zipOf({ ...app, 'manifest.yaml': mutateBytes(Buffer.from(MANIFEST), random) }),
    bitcode: () => zipOf({ 'main.bc': mutateBytes(bitcode, random) }),
    'text words': text,
    'text bytes': () => zipOf({ 'main.ll': mutateBytes(Buffer.from(random.pick(seeds.text)), random) }),
    tarball: () => gzipSync(mutateBytes(npmTar(seeds.library, random), random)),
  };
  // Half of the time goes to modules, where there is most to go wrong.
  const kind = random.pick([...Object.keys(makers), 'bitcode', 'bitcode', 'text words', 'text words']);
  return { kind, route: kind === 'tarball' ? '/package' : '/upload', body: makers[kind]() };
}

function oddEntry(random: Random): RawEntry {
  const parts = Array.from({ length: 1 + random.below(3) }, () => random.pick(PATH_PARTS));
  const oddity = random.pick([{}, {}, {}, { method: 0 }, { mode: 0o120777 }, { flags: 1 }, { size: 0 }, { offset: 0 }]);
  return { name: parts.join(random.pick(['/', '\\'])), contents: random.pick(['', ';\n']), ...oddity };
}

function npmTar(library: Uint8Array, random: Random): Uint8Array {
  const files = {
    'package.json': JSON.stringify({ name: `fuzz${random.below(1e9)}`, version: '1.0.0' }),
    'answer.ne': library,
    'answer.h': 'int library_answer(void);',
  };
  return createTar(
    Object.entries(files).map(([name, data]) => ({ name: `package/${name}`, data, attrs: { mtime: 0 } })),
  );
}
