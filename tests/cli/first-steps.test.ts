// What an author does first, with no service: `init`, `run main.c`, and the mistakes on the way.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { misplacedFlags } from '#cli/build/misplaced-flags';
import { newUser } from './command.ts';

const SHOW_FILE = `#include <stdio.h>
  int main(int argc, char **argv) {
    fopen("/etc/passwd", "r");
    FILE *file = fopen(argv[1], "r");
    if (!file) return perror(argv[1]), 3;
    for (int c; (c = getc(file)) != EOF; ) putchar(c);
  }`;

test('a new project runs as a folder, and is never written over', async () => {
  const user = newUser();
  expect((await user.ne(['init', 'My App'])).stdout).toContain("cd -- 'My App'");
  expect(await user.ne(['run', './My App', 'you'])).toMatchObject({ code: 0, stdout: 'Hello, you!\n' });
  user.write({ 'My App/main.c': 'mine' });
  expect((await user.ne(['init', 'My App'])).code).toBe(6);
  expect(readFileSync(join(user.folder, 'My App/main.c'), 'utf8')).toBe('mine');
});

test('a source file runs with no manifest, and a denied file is explained', async () => {
  const user = newUser();
  user.write({ 'main.c': SHOW_FILE, 'notes.txt': 'noted' });
  expect(await user.ne(['run', 'main.c', 'notes.txt'])).toEqual({
    code: 3,
    stdout: '',
    stderr: expect.stringMatching(/notes.txt: Permission denied\n.*denied "notes.txt".*manifest.*\n.*ne_filesystem/),
  });
});

test('a .ne runs when no service answers, with its data files and no word of what it only looked for', async () => {
  const user = newUser();
  user.write({ 'main.c': SHOW_FILE, 'notes.txt': 'noted' });
  await user.json(['build', '--libc', 'main.c', '--data', 'notes.txt']);
  expect(await user.ne(['run', '--arch', 'wasm', 'main.ne', 'notes.txt'])).toEqual({
    code: 0,
    stdout: 'noted',
    stderr: expect.stringMatching(/^ne-cloud: no answer from .*, so this machine translates it.\n$/),
  });
});

test('compiler flags in the wrong place are shown in the right one', async () => {
  const { code, stderr } = await newUser().ne(['build', '-Wall', '-O1', 'main.c', '-march=native', '--', '-g']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('ne-cloud build -O1 main.c -- -Wall -march=native -g\n')]);
  const own = ['-DX=1', '-Iinclude', '-o', 'a.ne', '-m', 'm.yaml', '--rustc-flag', '-Cdebuginfo=0', 'a.c', '--', '-w'];
  expect(misplacedFlags(own)).toBeUndefined();
});
