// `--debug` as an author uses it, in each language.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newUser } from '../cli/command.ts';
import { runCommand } from '../support/programs.ts';

const HOST = process.arch === 'x64' ? 'x86-64' : 'arm64';
const NULL = 'int *volatile place;\nstatic int peek(void) { return *place; }\nint main(void) { return peek() + 1; }';

async function traces(name: string, text: string) {
  const user = newUser();
  user.write({ [name]: text });
  const runOn = (arch: string) => user.ne(['run', '--debug', '--arch', arch, name]);
  return [await runOn(HOST), await runOn('wasm')];
}

test('an ordinary crash suggests --debug, which shows where it is', async () => {
  const user = newUser();
  user.write({ 'main.c': NULL });
  expect((await user.ne(['run', 'main.c'])).stderr).toContain('run --debug');
  for (const { code, stderr } of await traces('main.c', NULL)) {
    expect(stderr).toContain('    at peek (main.c:2:32)\n    at main (main.c:3:25)\n');
    expect(stderr).not.toMatch(/--debug|unreachable/);
    expect(code).not.toBe(0);
  }
});

test('translate --debug writes programs that need no launcher, and a portable form with nothing of it', async () => {
  const user = newUser();
  user.write({ 'main.c': NULL });
  await user.json(['build', '--libc', '-O0', 'main.c', '--', '-g']);
  const { artifacts } = await user.json(['translate', '--debug', 'main.ne']);
  expect((await runCommand([join(user.folder, artifacts[HOST].path)])).stderr).toContain('at peek (main.c:2:32)');
  const again = await user.json(['translate', '--debug', artifacts.portable.path, '-o', 'again']);
  expect(readFileSync(join(user.folder, again.artifacts[HOST].path)).includes('peek')).toBe(false);
});

test('an uncaught exception shows its throw', async () => {
  const text = `#include <stdexcept>
    #include <string>
    namespace shop { int price(const std::string &item) {
      throw std::runtime_error("no " + item);
    } }
    int main() {
      try { shop::price("tea"); } catch (...) {}
      return shop::price("milk");
    }`;
  for (const { code, stderr } of await traces('main.cpp', text)) {
    expect(stderr).toMatch(
      /no milk\n.*\n {4}at shop::price\(std::string const&\) \(main.cpp:4:7\)\n {4}at main \(main.cpp:8:14\)\n$/,
    );
    expect(code).toBe(134);
  }
});

test('a thread’s crash shows that thread’s stack', async () => {
  const text = `#include <pthread.h>
    static void *work(void *place) { return *(void **)place; }
    int main(void) { pthread_t thread; pthread_create(&thread, 0, work, 0); pthread_join(thread, 0); }`;
  for (const { stderr } of await traces('main.c', text))
    expect(stderr).toMatch(/null pointer.*\n {4}at work \(main.c:2:\d+\)\n(?! {4}at )/);
});

test('a Rust panic shows its frames', async () => {
  const text =
    'fn pick(list: &[i32], at: usize) -> i32 {\n  list[at]\n}\nfn main() {\n  pick(&[1], std::env::args().count());\n}';
  for (const { stderr } of await traces('main.rs', text))
    expect(stderr).toMatch(
      /index out of bounds.*\n {4}at main::pick \(main.rs:2:3\)\n {4}at main::main \(main.rs:5:3\)\n/s,
    );
});
