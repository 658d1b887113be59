import { describe, expect, test } from 'vitest';
import { c, toBitcode } from '#tests/support/clang';
import { withContext } from '../llvm/context.ts';
import * as ir from '../llvm/ir.ts';
import { lower, makePortable } from './pipeline.ts';
import { readModule } from './read/read-module.ts';

/** The module as text once it is portable, and once it is lowered. */
function stages(source) {
  return withContext(() => {
    const { module, abi } = readModule(typeof source === 'string' ? Buffer.from(source) : source.bytes);
    makePortable(module, abi, false);
    const portable = ir.printModule(module);
    const bitcode = Buffer.from(ir.writeBitcode(module)).toString('latin1');
    const summary = lower(module, abi, 'id');
    return { portable, bitcode, summary, lowered: ir.printModule(module) };
  });
}

describe('finalize', () => {
  const source = c(
    `#pragma comment(lib, "secret_library")
    struct secret_type { int n[9]; };
    __attribute__((used)) static int secret_kept;
    __attribute__((annotate("secret_note"))) int annotated;
    __attribute__((noinline)) static int secret_function(struct secret_type secret_parameter) { return secret_parameter.n[annotated]; }
    __attribute__((section(".interp"))) int exported(struct secret_type *p) { int secret_local = secret_function(*p); return secret_local; }`,
    'secret_file.c',
  );

  test.for(['-O0', '-O2'])(
    'at %s removes debug information, local names, paths, CPU attributes and directives',
    async (level) => {
      const flags = [
        level,
        '-g',
        '-fno-discard-value-names',
        '-march=skylake',
        '-fstack-protector-all',
        '-fno-strict-aliasing',
      ];
      const module = await toBitcode(source, flags);
      expect(Buffer.from(module.bytes).includes('secret_function')).toBe(true);
      const { portable, bitcode } = stages(module);
      expect(portable).toContain('@exported(');
      expect(portable).not.toMatch(
        /secret|!dbg|target-cpu|target-features|skylake|ssp|\.interp|dependent-libraries|clang version/,
      );
      expect(bitcode).not.toContain('secret');
    },
  );
});

describe('optimise-once', () => {
  const foldable = (marker) => `define i32 @f(i32 %n) ${marker} {\n %same = add i32 %n, 0\n ret i32 %same\n}`;

  test('optimises what no optimiser has seen', async () => {
    expect(stages(foldable('')).portable).not.toContain('add i32');
    const { portable } = stages(await toBitcode(c('int f(int n) { int copy = n; return copy; }')));
    expect(portable).not.toMatch(/alloca|optnone|noinline/);
  });

  test.for(['int', '_Atomic int'])('keeps reading an %s that a signal handler may set', async (type) => {
    const { lowered } = stages(await toBitcode(c(`${type} done; void wait(void) { while (!done) {} }`)));
    expect(lowered).toMatch(/^(\d+):.*\n.*load (?:atomic )?volatile i32, ptr @done[^:]*br i1 .*label %\1\b/m);
  });

  test('leaves alone what an optimiser has seen', () => {
    expect(stages(foldable('local_unnamed_addr')).portable).toContain('add i32');
  });

  test('leaves its own result alone', () => {
    const { portable } = stages(foldable(''));
    expect(
      stages(portable.replace('ret i32 %0', '%2 = add i32 %0, 0\n ret i32 %2').replace(' returned', '')).portable,
    ).toContain('add i32');
  });
});

test('expand-variadics leaves no `...`, and the summary still tells of it', async () => {
  const { lowered, summary } = stages(
    await toBitcode(c('int log_it(const char *, ...); int f(void) { return log_it("", 1, 2.0); }')),
  );
  expect(lowered).not.toContain('...');
  expect(lowered).toContain('@__ne_variadic_arguments');
  expect(summary.references).toMatchObject([
    { name: 'log_it', calls: [{ parameters: [{ shape: 'ptr' }], variadic: true }] },
  ]);
});

test('list-constructors keeps only sections that no linker gives a meaning', () => {
  const sections = ['.text', '.preinit_array', '.deplibs', '.custom_section.name', '-flag', '@file', 'plugins'];
  const { lowered } = stages(sections.map((name, index) => `@v${index} = global i32 1, section "${name}"`).join('\n'));
  expect(lowered.match(/(?<=section ")[^"]+/g)).toEqual(['plugins', 'llvm.metadata']);
});
