import { expect, test } from 'vitest';
import { onAllTargets, runAll, translate } from '#tests/support/programs';
import { prepare } from '../../workers/run-task.ts';

const COUNT = 60;

/** Adds one to the counter, among enough idle instructions to make the module large. */
const step = (index) => `define internal void @step${index}() local_unnamed_addr {
  %old = load i32, ptr @counter
  ${Array.from({ length: 1000 }, (_, line) => `%idle${line} = add i32 %old, ${line}`).join('\n')}
  store i32 %idle1, ptr @counter
  call void @${index + 1 < COUNT ? `step${index + 1}` : 'renamed'}()
  ret void
}`;

/** Sends the jumper to a label that it names itself, and adds one if the alias has the jumper's address. */
const borrower = (name) => `define void @${name}() {
  store volatile ptr blockaddress(@jumper, %landing), ptr @labels
  call void @jumper()
  %same = icmp eq ptr @renamed, @jumper
  %one = zext i1 %same to i32
  %old = load i32, ptr @counter
  %new = add i32 %old, %one
  store i32 %new, ptr @counter
  ret void
}`;

const TEXT = `@counter = internal global i32 0
  @labels = internal global [1 x ptr] [ptr blockaddress(@jumper, %landing)]
  @spare = global ptr blockaddress(@jumper, %astray)
  @renamed = internal alias void (), ptr @jumper
  @llvm.global_ctors = appending global [1 x {i32, ptr, ptr}] [{i32, ptr, ptr} {i32 1, ptr @step0, ptr null}]
  ${Array.from({ length: COUNT }, (_, index) => step(index)).join('\n')}
  define internal void @jumper() {
    %label = load volatile ptr, ptr @labels
    indirectbr ptr %label, [label %landing, label %astray]
  astray:
    ret void
  landing:
    %old = load i32, ptr @counter
    %new = add i32 %old, 10
    store i32 %new, ptr @counter
    ret void
  }
  ${['a', 'b', 'c'].map(borrower).join('\n')}
  define i32 @ne_core_main() {
    call void @a()
    call void @b()
    call void @c()
    %code = load i32, ptr @counter
    ret i32 %code
  }`;

test('a large module compiles in pieces that share its locals, aliases, labels and constructors', async () => {
  const bytes = Buffer.from(TEXT);
  expect(prepare({ kind: 'prepare', bytes, trusted: false }).lowered.pieces.length).toBeGreaterThan(9);
  const programs = await translate([{ path: 'main.ll', bytes }]);
  expect(await runAll(programs)).toEqual(onAllTargets({ code: COUNT + 43, stdout: '', stderr: '' }));
});
