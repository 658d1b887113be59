import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { scratchFolder } from '../support/scratch-folder.ts';
import { expectAsNative, inNamespace, ON_LINUX } from './compare.ts';

test('Rust’s std::net does as in a native build', async () => {
  const cwd = scratchFolder();
  const flags = '--edition 2021 -C opt-level=s -C lto=fat -C codegen-units=1 --emit=llvm-bc,link'.split(' ');
  execFileSync('rustc', [...flags, join(import.meta.dirname, 'programs/net.rs')], { cwd });
  const module = { path: 'net.bc', bytes: readFileSync(join(cwd, 'net.bc')) };
  await expectAsNative([module], join(cwd, 'net'), ON_LINUX, inNamespace);
});
