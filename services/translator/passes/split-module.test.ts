import { afterAll, expect, test } from 'vitest';
import { closeCompiler, onAllTargets, runAll, translate } from '../../../tests/support/programs.ts';
import { prepare } from '../workers/run-task.ts';

afterAll(closeCompiler);

const COUNT = 60;

/** Adds one to the counter, among enough idle instructions to make the module large. */
const step = (index) => `define internal void @step${index}() local_unnamed_addr {
  %old = load i32, ptr @counter
  ${Array.from({ length: 1000 }, (_, line) => `%idle${line} = add i32 %old, ${line}`).join('\n')}
  store i32 %idle1, ptr @counter
  call void @${index + 1 < COUNT ? `step${index + 1}` : 'renamed'}()
  ret void
}`;

/** Takes another function's label, and adds one to the counter by way of its alias. */
const borrower = (name) => `define void @${name}() {
  store volatile ptr blockaddress(@jumper, %landing), ptr @labels
  %old = load i32, ptr @counter
  %new = add i32 %old, 1
  store i32 %new, ptr @tally
  %again = load i32, ptr @counter
  store i32 %again, ptr @counter.copy
  ret void
}`;

const TEXT = `@counter = internal global i32 0
  @counter.copy = internal global i32 0
  @tally = alias i32, ptr @counter
  @labels = internal global [1 x ptr] [ptr blockaddress(@jumper, %landing)]
  @renamed = internal alias void (), ptr @jumper
  @llvm.global_ctors = appending global [1 x {i32, ptr, ptr}] [{i32, ptr, ptr} {i32 1, ptr @step0, ptr null}]
  ${Array.from({ length: COUNT }, (_, index) => step(index)).join('\n')}
  define internal void @jumper() {
    %label = load volatile ptr, ptr @labels
    indirectbr ptr %label, [label %landing]
  landing:
    %old = load i32, ptr @counter
    %new = add i32 %old, 100
    store i32 %new, ptr @counter
    ret void
  }
  ${['a', 'b', 'c'].map(borrower).join('\n')}
  define i32 @ne_core_main() {
    call void @a()
    call void @b()
    call void @c()
    %code = load i32, ptr @counter.copy
    ret i32 %code
  }`;

test('a large module compiles in parts that share its locals, aliases, labels and constructors', async () => {
  const bytes = Buffer.from(TEXT);
  expect(prepare({ kind: 'prepare', bytes, trusted: false }).parts).toHaveLength(2);
  const programs = await translate([{ path: 'main.ll', bytes }]);
  expect(await runAll(programs)).toEqual(onAllTargets({ code: COUNT + 103, stdout: '', stderr: '' }));
});
