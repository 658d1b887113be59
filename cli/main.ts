#!/usr/bin/env node
// Everything else is imported late, so that it comes from the compile cache and only if the command needs it.
import module from 'node:module';
import { join } from 'node:path';
import { cacheDir } from '../services/translator/toolchain/locations.ts';

// Node 20 has no such cache.
module.enableCompileCache?.(join(cacheDir(), 'compile-cache'));

const argv = process.argv.slice(2);
const [command, app, ...args] = argv;
// With no option before the app there is nothing to parse, and loading the parser would be much of a cached start.
if (command === 'run' && app && !app.startsWith('-')) {
  await import('./commands/run.ts')
    .then(({ run }) => run(app, args, {}))
    .catch(async (error: unknown) => {
      process.exitCode = (await import('./terminal/failure.ts')).reportFailure(error, { isRun: true });
    });
} else {
  await (await import('./program.ts')).runCommandLine(argv);
}
