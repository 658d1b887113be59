import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildNative, c, toBitcode } from '../support/clang.ts';
import { runAll, translate } from '../support/programs.ts';
import { byTarget, TARGETS } from '../support/targets.ts';
import { expectAsNative, inNamespace, ON_LINUX } from './compare.ts';

const pathOf = (name) => join(import.meta.dirname, 'programs', name);

async function compare(name, targets, around?) {
  const [module, native] = await Promise.all([
    toBitcode(pathOf(name), ['-O1']),
    buildNative([pathOf(name)], ['-O1', '-w']),
  ]);
  await expectAsNative([module], native, targets, around);
}

test.each(['calls.c', 'events.c', 'threads.c'])('%s does as on glibc', (name) => compare(name, TARGETS));

test('names are looked up as on glibc', () => compare('names.c', ON_LINUX, inNamespace));

test.each([
  [['ne_socket'], 'joined granted', 'unsupported granted'],
  [['ne_filesystem'], 'denied', 'unsupported'],
])('the header’s own calls, with the permission of %s', async (permissions, natively, onWasm) => {
  const programs = await translate([await toBitcode(pathOf('api.c'), ['-O1'])], { permissions });
  expect(await runAll(programs)).toEqual(
    byTarget((target) => ({ code: 0, stdout: target === 'wasm' ? onWasm : natively, stderr: '' })),
  );
});

test('libc says why there is no socket', async () => {
  const source = c(`#include <errno.h>\n#include <netdb.h>\n#include <stdio.h>
    int main(void) {
      int kinds[][2] = {{AF_INET, SOCK_STREAM}, {AF_UNIX, SOCK_STREAM}, {AF_INET, SOCK_RAW}};
      for (int at = 0; at < 3; at++) printf("%d ", socket(kinds[at][0], kinds[at][1], 0) < 0 ? errno : 0);
      struct addrinfo *list;
      printf("%d", getaddrinfo("127.0.0.1", "80", 0, &list));
    }`);
  const programs = await translate([await toBitcode(source)], { libc: true });
  const gives = (target) => (target === 'wasm' ? '38 38 38 0' : '13 97 1 0');
  expect(await runAll(programs)).toEqual(byTarget((target) => ({ code: 0, stdout: gives(target), stderr: '' })));
});
