// A worker process. It loads LLVM and the linker once, and then runs one task at a time in its own folder.
import { parseArgs } from 'node:util';
import { errorDiagnostic, NeError } from '#shared/errors/ne-error';
import { Linker } from '../link/linker.ts';
import { abortOnExit } from '../llvm/abort-on-exit.ts';
import { demangle } from '../llvm/demangle.ts';
import { findLlvm } from '../model/find-llvm.ts';
import { compile, link, locate, outline, prepare } from './run-task.ts';
import type { Reply, Task } from './tasks.ts';

const { values: flags } = parseArgs({ options: { resident: { type: 'string' }, links: { type: 'boolean' } } });

const LONGEST_NAME = 8000;

let linker: Linker | undefined;

function startLinker(): Linker {
  linker ??= new Linker(findLlvm().tool('lld'), flags.resident);
  return linker;
}

async function run(task: Task): Promise<Omit<Reply, 'residentBytes'>> {
  try {
    if (task.kind === 'link') return { result: await link(task, startLinker()) };
    if (task.kind === 'outline') return { result: outline(task) };
    if (task.kind === 'locate') return { result: locate(task) };
    if (task.kind === 'demangle') return { result: task.names.map((name) => demangle(name).slice(0, LONGEST_NAME)) };
    return { result: task.kind === 'prepare' ? prepare(task) : compile(task) };
  } catch (error) {
    if (error instanceof NeError) return { diagnostics: error.diagnostics };
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EFBIG') return { diagnostics: [errorDiagnostic('output_too_large', 'An object file is too large.')] };
    if (code === 'ENOSPC' || code === 'EDQUOT') {
      return { diagnostics: [errorDiagnostic('toolchain_unavailable', "The translator's temporary folder is full.")] };
    }
    return { fault: error instanceof Error ? error.message : String(error) };
  }
}

if (flags.links) startLinker();
process.on('message', async (task: Task) => {
  process.send?.({ ...(await run(task)), residentBytes: process.memoryUsage.rss() } satisfies Reply);
});
abortOnExit();
process.on('disconnect', process.abort);
process.send?.({ confined: process.env.NE_CONFINED ?? '' });
