import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { scratchFolder } from '#tests/support/scratch-folder';
import { findLlvm } from '../../model/find-llvm.ts';
import { cacheDir, packagesDir } from '../../model/locations.ts';
import { buildToolchain } from '../build-toolchain.ts';
import { fetchDebianSource } from '../debian-source.ts';
import { applyEdit } from '../source-edit.ts';
import { MUSL } from './prepare-musl.ts';

const downloadsDir = join(cacheDir(), 'downloads');
const FROM_RUNTIME = [
  '__cxa_atexit',
  '__cxa_thread_atexit',
  '__dl_libraries',
  '__libc_single_threaded',
  'longjmp',
  'memchr',
  'memcmp',
  'memcpy',
  'memmove',
  'memset',
  'strlen',
  'wcslen',
];

describe('the bitcode', () => {
  const outDir = scratchFolder();
  const texts = new Map();
  /** For each module, the external symbols that it defines and those that it needs. */
  const modules = [];

  beforeAll(async () => {
    const { tool } = findLlvm();
    const built = await (await buildToolchain()).libcBitcode();
    const files = built.map((file) => join(outDir, basename(file)));
    expect(files).toEqual([...new Set(files)]);
    for (const [index, file] of built.entries()) copyFileSync(file, files[index]);
    execFileSync(tool('llvm-dis'), files);
    for (const file of files) texts.set(basename(file), readFileSync(file.replace(/bc$/, 'll'), 'utf8'));
    const listing = execFileSync(tool('llvm-nm'), ['--extern-only', ...files], { encoding: 'utf8' });
    for (const part of listing.trim().split('\n\n')) {
      const named = (kinds) => [...part.matchAll(new RegExp(` [${kinds}] (\\S+)$`, 'gm'))].map((match) => match[1]);
      modules.push({
        file: basename(part.split(':')[0]),
        strong: named('TDR'),
        defines: named('TDRW'),
        needs: named('Uw'),
      });
    }
  });

  const matching = (pattern) => [...texts].filter(([, text]) => pattern.test(text)).map(([file]) => file);

  /** The modules that a linker would take for these symbols. */
  function linkedFor(symbols) {
    const wanted = new Set(symbols);
    const linked = new Set();
    for (const symbol of wanted) {
      const module = [...linked, ...modules].find(({ defines }) => defines.includes(symbol));
      if (module) linked.add(module);
      for (const need of module?.needs ?? []) wanted.add(need);
    }
    return [...linked].map(({ file }) => file);
  }

  test('reaches the system only through calls that the ne_ headers declare', () => {
    const defined = new Set(modules.flatMap(({ defines }) => defines));
    const needed = [...new Set(modules.flatMap(({ needs }) => needs))].filter((name) => !defined.has(name));
    const headers = ['core', 'io', 'time', 'filesystem', 'socket', 'system']
      .map((name) => readFileSync(join(packagesDir, `ne_${name}`, `ne_${name}.h`), 'utf8'))
      .join();
    expect(needed).toContain('ne_system_open_file');
    expect(needed.filter((name) => !headers.includes(`(*${name})`)).sort()).toEqual(FROM_RUNTIME);
  });

  test("defines nothing twice, and nothing that is the runtime's", () => {
    const strong = modules.flatMap((module) => module.strong);
    expect(strong).toContain('printf');
    expect(strong.filter((name, index) => strong.indexOf(name) !== index)).toEqual([]);
    const reserved = /^(ne_|__stack_chk|__cxa_|__dso_handle$|atexit$|bcmp$|bzero$|_*(sig)?(set|long)jmp)/;
    const defined = modules.flatMap(({ defines }) => defines);
    expect(defined.filter((name) => reserved.test(name) || FROM_RUNTIME.includes(name))).toEqual([]);
  });

  test('holds nothing of one CPU, and nothing of this machine', () => {
    expect(matching(/ asm |x86_fp80|@llvm\.x86|constrained|fmuladd|\bssp\w*\b/)).toEqual([]);
    expect([...texts.values()].filter((text) => text.replace(/^; ModuleID.*/, '').includes(outDir))).toEqual([]);
  });

  test('declares each function as it is defined, since a mismatch traps on Wasm', () => {
    const signatures = new Map();
    const note = (name, result, parameters) => {
      const types = parameters.match(/(?<![%\w])(i\d+|ptr|float|double|\.\.\.)(?!\w)/g) ?? [];
      signatures.set(name, new Set([...(signatures.get(name) ?? []), `${result}(${types})`]));
    };
    for (const text of texts.values()) {
      const functions = /^(?:declare|define)(?! internal).*? (void|i\d+|ptr|float|double|[<{].*[}>]) @(\w+)\((.*)\)/gm;
      for (const [, result, name, parameters] of text.matchAll(functions)) note(name, result, parameters);
      for (const [, name, result, parameters] of text.matchAll(/^@(\w+) = .*alias (.*?) \((.*)\), ptr/gm)) {
        note(name, result, parameters);
      }
    }
    expect(signatures.get('strtol')).toEqual(new Set(['i64(ptr,ptr,i32)']));
    expect([...signatures].filter(([, found]) => found.size > 1)).toEqual([]);
  });

  test.each([
    ['printf setlocale mbstowcs toupper', ''],
    ['wcwidth', 'widths'],
    ['regcomp regexec', 'classes toupper'],
    ['iconv_open', 'charsets plain_stand_ins utf8_stand_ins'],
  ])('links for %s only the tables that it uses', (symbols, tables) => {
    const linked = linkedFor(symbols.split(' ')).flatMap((file) => /^tables-(\w+)/.exec(file)?.[1] ?? []);
    expect(linked.sort().join(' ')).toBe(tables);
  });

  test('keeps maths and start-up apart from the rest', () => {
    const maths = modules.filter(({ file }) => /^(port-)?math-/.test(file)).flatMap(({ defines }) => defines);
    expect(linkedFor(maths).filter((file) => !/^(port-)?math-/.test(file))).toEqual(['port-process-errno.bc']);
    expect(linkedFor(['__ne_libc_start']).sort()).toEqual([
      'env-__environ.bc',
      'internal-libc.bc',
      'port-process-start.bc',
    ]);
  });
});

describe("musl's source", () => {
  afterEach(() => vi.unstubAllEnvs());

  test('can come from a local copy', async () => {
    const copy = await fetchDebianSource(MUSL, downloadsDir);
    vi.stubEnv('NE_MUSL_TARBALL', copy);
    expect(await fetchDebianSource(MUSL, scratchFolder())).toBe(copy);
  });

  test('is refused if the copy has another checksum', async () => {
    const copy = join(scratchFolder(), 'musl.tar.gz');
    writeFileSync(copy, 'something else');
    vi.stubEnv('NE_MUSL_TARBALL', copy);
    await expect(fetchDebianSource(MUSL, downloadsDir)).rejects.toThrow(/another checksum/);
  });

  test('is named exactly where there is no apt, even beside a damaged download', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, MUSL.tarball), 'cut short');
    vi.stubEnv('NE_MUSL_TARBALL', '');
    vi.stubEnv('PATH', scratchFolder());
    await expect(fetchDebianSource(MUSL, folder)).rejects.toMatchObject({
      code: 'toolchain_unavailable',
      hint: expect.stringMatching(new RegExp(`${MUSL.tarball}.*${MUSL.sha256}.*NE_MUSL_TARBALL`)),
    });
  });

  test('cannot lose an edit unnoticed', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'file.c'), 'int x;');
    await expect(applyEdit(folder, { file: 'file.c', find: 'long', replace: '' })).rejects.toThrow(/file.c.*long/);
  });
});
