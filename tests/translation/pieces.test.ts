import { expect, test } from 'vitest';
import { compileModules, onAllTargets, runAll } from '../support/programs.ts';

const range = (count) => Array.from({ length: count }, (_, index) => index);
const module = (path, ...parts) => ({ path, bytes: Buffer.from(parts.flat().join('\n')) });
const exitsWith = (code) => onAllTargets({ code, stdout: '', stderr: '' });

/** Returns `value`, after enough instructions to count, which cost code generation nothing. */
const padded = (head, value, size = 400, before = '') => `define ${head} local_unnamed_addr {
  ${before}
  ${range(size)
    .map((line) => `%idle${line} = add i32 ${size}, ${line}`)
    .join('\n')}
  ret i32 ${value}
}`;

/** Each step adds a byte of its own text to what the next returns. */
const step = (index, next, text = '\\01') => `@text${index} = private constant [1 x i8] c"${text}"
  ${padded(
    `internal i32 @step${index}()`,
    '%sum',
    400 + index,
    `%byte = load volatile i8, ptr @text${index}
    %own = zext i8 %byte to i32
    %rest = ${next === undefined ? 'add i32 0, 0' : `call i32 @step${next}()`}
    %sum = add i32 %own, %rest`,
  )}`;
const steps = (count) => range(count).map((index) => step(index, index + 1 < count ? index + 1 : undefined));
const returnsSum = (head, ...callees) => `define ${head} local_unnamed_addr {
  %sum0 = add i32 0, 0
  ${callees.map((name, at) => `%got${at} = call i32 @${name}()\n %sum${at + 1} = add i32 %sum${at}, %got${at}`).join('\n')}
  ret i32 %sum${callees.length}
}`;
const main = (...callees) => returnsSum('i32 @ne_core_main()', ...callees);

/** Also gives the pieces that were compiled for Wasm, and their estimated time. */
async function build(modules, options) {
  const work = [];
  const compilation = await compileModules(modules, { ...options, onWork: (each) => work.push(each) });
  const compiled = work.filter(({ target, made }) => target === 'wasm' && made);
  return { ...compilation, pieces: compiled.length, ms: compiled.reduce((sum, { ms }) => sum + ms, 0) };
}

test('an edit compiles only the pieces near it, and gives the bytes of a cold build', async () => {
  const cold = await build([module('main.ll', steps(60), main('step0'))]);
  expect(cold.pieces).toBeGreaterThan(12);
  expect(await runAll(cold.programs)).toEqual(exitsWith(60));

  // A new function and a new constant, which renumber all the local symbols after them.
  const edited = [module('main.ll', steps(60).toSpliced(20, 1, step(20, 99), step(99, 21, '\\07')), main('step0'))];
  const warm = await build(edited);
  expect(warm.pieces).toBeLessThanOrEqual(3);
  expect(await runAll(warm.programs)).toEqual(exitsWith(67));

  const stranger = await build(edited, { owner: 'stranger' });
  expect(stranger.pieces).toBeGreaterThan(12);
  expect(stranger.programs).toEqual(warm.programs);
});

test('modules that have pieces in common keep their local symbols apart', async () => {
  const library = (name, last) =>
    module(`${name}.ll`, steps(30).with(29, step(29, undefined, last)), returnsSum(`i32 @${name}()`, 'step0'));
  const caller = module('main.ll', 'declare i32 @one()\ndeclare i32 @two()', main('one', 'two'));
  const { programs } = await build([caller, library('one', '\\02'), library('two', '\\09')]);
  expect(await runAll(programs)).toEqual(exitsWith(31 + 38));
});

test('code that nothing reaches is not compiled, until something does', async () => {
  const library = module(
    'library.ll',
    range(50).map((index) => padded(`i32 @f${index}()`, index, 500 + index)),
    '@table = global [2 x ptr] [ptr @f40, ptr @f41]\n@other = alias i32 (), ptr @f45',
  );
  const calling = (name) => [module('main.ll', `declare i32 @${name}()`, main(name)), library];
  const [first, second] = [await build(calling('f7')), await build(calling('other'))];
  const whole = await build([library]);
  expect(first.ms + second.ms).toBeLessThan(whole.ms / 10);
  expect(await runAll(first.programs)).toEqual(exitsWith(7));
  expect(await runAll(second.programs)).toEqual(exitsWith(45));

  // What was compiled for a library serves every program that links it as a package.
  const [caller] = calling('f30');
  const user = await build([caller, { ...library, isReused: true }]);
  expect(user.cache).toEqual({ hits: 1, misses: 1 });
  expect(await runAll(user.programs)).toEqual(exitsWith(30));
});

test('what only a constructor, a section or a built-in library reaches is kept', async () => {
  const hidden = module(
    'hidden.ll',
    '@count = global i32 0\n@listed = global ptr @five, section "numbers"',
    '@llvm.global_ctors = appending global [1 x {i32, ptr, ptr}] [{i32, ptr, ptr} {i32 1, ptr @set, ptr null}]',
    padded('internal i32 @set()', 0, 400, 'store i32 10, ptr @count'),
    padded('internal i32 @five()', 5),
    padded('i32 @unused()', 0, 2000),
  );
  const maths = module('maths.ll', 'define double @cos(double %x) { ret double 100.0 }');
  const caller = module(
    'main.ll',
    `@count = external global i32
    @__start_numbers = external global ptr
    @angle = global double 1.0
    define i32 @ne_core_main() local_unnamed_addr {
      %count = load i32, ptr @count
      %listed = load ptr, ptr @__start_numbers
      %five = call i32 %listed()
      %angle = load volatile double, ptr @angle
      %cosine = call double @llvm.cos.f64(double %angle)
      %hundred = fptosi double %cosine to i32
      %some = add i32 %count, %five
      %all = add i32 %some, %hundred
      ret i32 %all
    }`,
  );
  expect(await runAll((await build([caller, hidden, maths])).programs)).toEqual(exitsWith(115));
});

test.each(['thread_local ', ''])('a %svariable that nothing reaches may point to other modules', async (kind) => {
  const caller = module(
    'main.ll',
    `@hook = internal ${kind}global ptr @far
    @one = internal ${kind}global i32 1
    @two = internal ${kind}global i32 2
    declare i32 @far()
    define ptr @unused() local_unnamed_addr minsize optsize {
      store volatile i32 0, ptr @one
      %hook = load volatile ptr, ptr @hook
      ret ptr %hook
    }
    define i32 @ne_core_main() local_unnamed_addr minsize optsize {
      %one = load volatile i32, ptr @one
      %two = load volatile i32, ptr @two
      %sum = add i32 %one, %two
      ret i32 %sum
    }`,
  );
  const { programs } = await build([caller, module('far.ll', padded('i32 @far()', 0, 1))]);
  expect(await runAll(programs)).toEqual(exitsWith(3));
});

test("the name that a piece gives to a retained variable is not the author's", async () => {
  const source = module(
    'main.ll',
    `@listed = internal global ptr @used, section "numbers"
    @used = global i32 5
    @llvm.used = appending global [1 x ptr] [ptr @listed]`,
    steps(30),
    padded('i32 @five()', '%five', 1, '%at = load volatile ptr, ptr @listed\n%five = load i32, ptr %at'),
    main('step0', 'five', 'other'),
    'declare i32 @other()',
  );
  const other = module(
    'other.ll',
    '@used = external global i32',
    padded('i32 @other()', '%n', 1, '%n = load i32, ptr @used'),
  );
  expect(await runAll((await build([source, other])).programs)).toEqual(exitsWith(40));
});

test('of a function that many modules define, only the copy that is linked is compiled', async () => {
  const user = (index) =>
    module(
      `user${index}.ll`,
      padded('linkonce_odr i32 @shared()', index + 1, 3000),
      // Its own copy, which no other module's replaces.
      index === 5 ? '@own = internal alias i32 (), ptr @shared' : '',
      returnsSum(`i32 @user${index}()`, index === 5 ? 'own' : 'shared'),
    );
  const names = range(10).map((index) => `user${index}`);
  const caller = module(
    'main.ll',
    names.map((name) => `declare i32 @${name}()`),
    main(...names),
  );
  const [program, one] = [await build([caller, ...range(10).map(user)]), await build([user(20)])];
  expect(program.ms).toBeLessThan(one.ms * 3);
  expect(await runAll(program.programs)).toEqual(exitsWith(9 + 6));
});
