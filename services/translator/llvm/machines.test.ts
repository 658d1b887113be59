import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { TARGETS } from '#shared/targets';
import { TARGET_TABLE } from '../model/target-table.ts';
import { withContext } from './context.ts';
import { generateObject, targetLayout } from './machines.ts';
import { parseModule } from './module.ts';
import { bytesType, sizeOf, structType } from './types.ts';

const names = Array.from({ length: 20 }, (_, index) => `@variable${index}`);
const PLAIN = `${names.map((name) => `${name} = global i32 1`).join('\n')}
  define void @f() { ret void }`;
const RETAINING = `${PLAIN}
  @llvm.used = appending global [20 x ptr] [${names.map((name) => `ptr ${name}`)}], section "llvm.metadata"`;

function digestOf(text, target, flags = []) {
  const generate = () => generateObject(parseModule(Buffer.from(text)).module, target, flags);
  return hash('sha256', withContext(generate));
}

test.each(TARGETS)('an object for %s does not depend on what the process compiled before', (target) => {
  const first = digestOf(PLAIN, target);
  const later = Array.from({ length: 20 }, () => {
    for (const other of TARGETS) digestOf(RETAINING, other, TARGET_TABLE[other].tailCallFlags);
    return digestOf(PLAIN, target);
  });
  expect([...new Set(later)]).toEqual([first]);
});

test('a struct does not take the size of one that an earlier module had at its address', () => {
  const counts = Array.from({ length: 200 }, (_, index) => index + 1);
  const sizes = counts.map((count) => withContext(() => sizeOf(targetLayout(), structType([bytesType(count)]))));
  expect(sizes).toEqual(counts);
});
