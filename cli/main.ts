#!/usr/bin/env node
// Everything else is imported late, so that it comes from the compile cache and only if the command needs it.
import module from 'node:module';
import { join } from 'node:path';
import { cacheDir } from '#translator/model/locations';
import { readPlainRun } from './run/plain-run.ts';

const parse = async (argv: string[]): Promise<void> => (await import('./program.ts')).runCommandLine(argv);

async function main(argv: string[]): Promise<void> {
  const plainRun = readPlainRun(argv);
  if (!plainRun) return parse(argv);
  try {
    const runHere = (): Promise<void> => parse(process.argv.slice(2));
    await (await import('./commands/run.ts')).run(plainRun.app, plainRun.args, plainRun.options, runHere);
  } catch (error) {
    process.exitCode = (await import('./terminal/failure.ts')).reportFailure(error, { isRun: true });
  }
}

// Node 20 has no such cache.
module.enableCompileCache?.(join(cacheDir(), 'compile-cache'));
void main(process.argv.slice(2));
