import { describe, expect, test } from 'vitest';
import { c, toBitcode } from '../support/clang.ts';

const HEADERS = ['ne_core', 'ne_io', 'ne_time', 'ne_filesystem', 'ne_socket', 'ne_system']
  .map((name) => `#include "${name}/${name}.h"\n`)
  .join('');

const LAYOUTS = `
#define ASSERT(name, condition) typedef char name[(condition) ? 1 : -1]
ASSERT(stream, sizeof(ne_core_stream) == 80 && __builtin_offsetof(ne_core_stream, seek) == 40);
ASSERT(enumerator, sizeof(ne_core_enumerator) == 48);
ASSERT(event, sizeof(ne_core_permission_event) == 16);
ASSERT(info, sizeof(ne_filesystem_open_info) == 32 && __builtin_offsetof(ne_filesystem_open_info, open_flags) == 24);
ASSERT(status, sizeof(ne_system_status) == 64);
ASSERT(code, sizeof(NE_CORE_RESULT_SUCCESS) == 8 && NE_FILESYSTEM_PERMISSION >> 32 == 0x1d34f665);
int32_t ne_core_main(int32_t argc, char *argv[]) { ne_core_hello_world(NULL); return argv[argc] != NE_CORE_NULL; }
`;

const STRICT = ['-S', '-Wall', '-Wextra', '-pedantic', '-Werror', '-Wno-unused-command-line-argument'];
const LANGUAGES = [['-std=c89'], ['-std=c23'], ['-xc++', '-std=c++11'], ['-xc++', '-std=c++23']];

async function expectPlainNames(text: string, flags: string[]) {
  const { bytes } = await toBitcode(c(text), [...STRICT, ...flags]);
  expect(Buffer.from(bytes).toString()).toMatch(/@ne_core_hello_world = external .*define [^\n]*@ne_core_main\(/s);
}

describe('the headers', () => {
  test.each(['aarch64-linux-gnu', 'arm64-apple-macos', 'x86_64-windows-msvc', 'wasm64'])(
    'need no system header on %s, in any language',
    async (target) => {
      await Promise.all(
        LANGUAGES.map((language) =>
          expectPlainNames(HEADERS + LAYOUTS, [`--target=${target}`, '-nostdinc', ...language]),
        ),
      );
    },
  );

  test("may come before or after the system's", async () => {
    const system = '#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n#include <sys/types.h>\n';
    for (const text of [HEADERS + system, system + HEADERS]) {
      await Promise.all(LANGUAGES.map((language) => expectPlainNames(text + LAYOUTS, language)));
    }
  });
});
