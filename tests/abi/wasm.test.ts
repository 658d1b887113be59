import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCompiler } from '#translator/compiler/start-compiler';
import { findLlvm } from '#translator/model/find-llvm';
import { c } from '../support/clang.ts';
import { onAllTargets, requestFor, run, runAll, translate } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { compileAll, expectOnAllTargets, PRINT, programOf, runNative } from './compare.ts';

function hasSimd(program) {
  const file = join(scratchFolder(), 'app.wasm');
  writeFileSync(file, program);
  const code = execFileSync(findLlvm().tool('llvm-objdump'), ['-d', '--mattr=+simd128', file], { maxBuffer: 2 ** 28 });
  return /\t(v128|[if]\d+x\d+)\./.test(String(code));
}

test('pointers keep all their bits in vectors, aggregates and constants', async () => {
  const main = c(`${PRINT}void run(void);
    void report(int64_t value) { show("value", value); }
    int32_t ne_core_main(int32_t argc, char *argv[]) { run(); return 0; }`);
  const sources = [main, join(import.meta.dirname, 'pointer-bits.ll')];
  await expectOnAllTargets(await compileAll(sources, ['-O1']), await runNative(sources, ['-O1']));
});

test("SIMD gives the other targets' results", async () => {
  const sources = [join(import.meta.dirname, 'simd.c')];
  const flags = ['-O1', '-ffp-contract=off'];
  const programs = await translate(await compileAll(sources, flags));
  expect(hasSimd(programs.wasm)).toBe(true);
  expect(await runAll(programs)).toEqual(onAllTargets(await runNative(sources, flags)));
});

test('a vector of one narrow lane has no upper bits', async () => {
  const text = `@number = global i64 -2
    define i32 @ne_core_main() local_unnamed_addr {
      %number = load volatile i64, ptr @number
      %narrow = trunc i64 %number to i12
      %vector = insertelement <1 x i12> poison, i12 %narrow, i32 0
      %high = lshr <1 x i12> %vector, <i12 8>
      %again = load volatile i1, ptr @number
      br i1 %again, label %other, label %end
      other: store volatile i64 0, ptr @number br label %end
      end: %merged = phi <1 x i12> [zeroinitializer, %other], [%high, %0]
      %lane = extractelement <1 x i12> %merged, i32 0
      %code = zext i12 %lane to i32
      ret i32 %code
    }`;
  await expectOnAllTargets(await compileAll([c(text, 'main.ll')], []), { code: 15 });
});

test('with SIMD turned off a program holds none, and does the same', async () => {
  const modules = await compileAll([programOf(['vectors.c'])], ['-O2']);
  const [on, off] = await Promise.all(
    [true, false].map(async (wasmSimd) => (await translate(modules, { wasmSimd, targets: ['wasm'] })).wasm),
  );
  expect([on, off].map(hasSimd)).toEqual([true, false]);
  expect(await run('wasm', off)).toEqual(await run('wasm', on));
});

test("an operator's choice holds for every build, and shows in the toolchain's id", async () => {
  const compiler = await startCompiler({ workers: 1, wasmSimd: false });
  const request = requestFor(await compileAll([programOf(['vectors.c'])], ['-O2']), {
    wasmSimd: true,
    targets: ['wasm'],
  });
  const { programs } = await compiler.compile(request).finally(() => compiler.close());
  expect(hasSimd(programs.wasm)).toBe(false);
  expect(compiler.toolchain).toMatch(/\+no-simd$/);
});

test('a program with no vector code holds no SIMD, in libc either', async () => {
  const source = c(`#include <stdio.h>
    struct Big { long items[6]; } from, to;
    int main(int argc, char **argv) { to = from; return printf("%f %s", argc / 3.0, argv[0]) < 0; }`);
  const { wasm } = await translate(await compileAll([source], ['-O1']), { libc: true, targets: ['wasm'] });
  expect(hasSimd(wasm)).toBe(false);
});
