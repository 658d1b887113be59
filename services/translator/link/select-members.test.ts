import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '#tests/support/scratch-folder';
import { findLlvm } from '../model/find-llvm.ts';
import { MemberSelector } from './select-members.ts';

const SOURCES = {
  main: 'extern int data; int call(void), optional(void) __attribute__((weak)); int main(void) { return data + call() + optional(); }',
  indirect: 'int helper(void) { return 1; }',
  unused: 'int absent(void); int unused(void) { return absent(); }',
  first: 'int helper(void); int call(void) { return helper(); }',
  optional: 'int optional(void) { return 2; }',
  second: 'int call(void) { return 3; }',
  variable: 'int data = 4;',
  root: 'int root;',
};

test.each(['wasm32', 'x86_64-linux-gnu'])('for %s, it keeps in order what lld might take, and no more', (triple) => {
  const cwd = scratchFolder();
  const tool = (name, ...args) => execFileSync(findLlvm().tool(name), args, { cwd, encoding: 'utf8' });
  for (const [name, text] of Object.entries(SOURCES)) writeFileSync(join(cwd, `${name}.c`), text);
  tool('clang', `--target=${triple}`, '-c', ...Object.keys(SOURCES).map((name) => `${name}.c`));
  tool('llvm-ar', 'qcD', 'one.a', 'indirect.o', 'unused.o', 'first.o', 'optional.o');
  tool('llvm-ar', 'qcD', 'two.a', 'second.o', 'variable.o', 'root.o');
  const paths = ['one.a', 'two.a'].map((name) => join(cwd, name));
  const object = (name) => readFileSync(join(cwd, `${name}.o`));
  const selector = new MemberSelector(cwd);
  const select = () => selector.select(paths, [object('main')], ['root']);
  rmSync(select()[0]);
  expect(select().map((file) => readFileSync(file))).toEqual(
    ['indirect', 'first', 'second', 'variable', 'root'].map(object),
  );
});
