import { Command, CommanderError } from 'commander';
import { NeError } from '#shared/errors/ne-error';
import { misplacedFlags } from './build/misplaced-flags.ts';
import { DEFAULT_URL } from './client/address.ts';
import { defineCommands } from './define-commands.ts';
import { isThin, version } from './edition.ts';
import { EXIT, reportFailure } from './terminal/failure.ts';

const EPILOGUE = `
Environment:
  NE_URL    the service (default: ${DEFAULT_URL})
  NE_TOKEN  the secret of one of its tokens

Exit codes:
  1  the build failed, or the file was refused   4  not allowed
  2  wrong command line or setting               5  the service is away or busy
  3  no such build or package                    6  a local file or tool is missing

Examples:
  ne-cloud run ${isThin ? 'calc@1' : 'main.c'}
  ${isThin ? '' : 'ne-cloud build main.c && '}ne-cloud upload main.ne`;

function createProgram(): Command {
  const program = new Command('ne-cloud')
    .description('Compile once, and run on Wasm, x86-64 and arm64.')
    .version(version())
    .option('--json', 'print the result, or the error, as JSON')
    .option('--url <url>', 'the service, in place of NE_URL')
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText('after', EPILOGUE);
  defineCommands(program);
  return program;
}

export async function runCommandLine(argv: string[]): Promise<void> {
  const program = createProgram();
  let command = program;
  let advice: string | undefined;
  program.hook('preSubcommand', (_program, chosen) => {
    command = chosen;
    const misplaced = chosen.name() === 'build' && misplacedFlags(argv.slice(argv.indexOf('build') + 1));
    if (!misplaced) return;
    advice = misplaced.hint;
    chosen.error(`unknown option '${misplaced.flags[0]}'`);
  });
  // So that `ne-cloud inspect big.ne | head` ends quietly.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error;
  });
  try {
    await program.parseAsync(argv, { from: 'user' });
  } catch (thrown) {
    const isUsage = thrown instanceof CommanderError;
    if (isUsage && thrown.exitCode === 0) return;
    if (isUsage && thrown.code === 'commander.help') {
      process.exitCode = EXIT.usage;
      return;
    }
    const hint = advice ?? `See \`ne-cloud ${command === program ? '' : `${command.name()} `}--help\`.`;
    const error = isUsage ? new NeError('invalid_usage', thrown.message.replace(/^error: /, ''), { hint }) : thrown;
    // A mistake may have stopped the parser before it came to the flag.
    const json = isUsage ? argv.includes('--json') : command.optsWithGlobals().json;
    process.exitCode = reportFailure(error, { json, isRun: command.name() === 'run' });
  }
}
