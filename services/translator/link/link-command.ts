import type { Target } from '#shared/targets';
import { TARGET_TABLE } from '../model/target-table.ts';

export interface LinkInputs {
  target: Target;
  /** Built-in symbols to bring in from the archives. No name from an upload is ever on the command line. */
  wanted: string[];
  debug?: boolean;
  startsThreads?: boolean;
}

/** The symbols that the command asks for by name. */
export function rootsOf(command: string[]): string[] {
  return command.flatMap((flag) => {
    const [, option, symbol = ''] = flag.match(/^--(entry|undefined|export|wrap)=(.*)/) ?? [];
    return option === 'wrap' ? [symbol, `__wrap_${symbol}`] : option ? [symbol] : [];
  });
}

/** The arguments for `lld`, but for its files. */
export function linkCommand({ target, wanted, debug, startsThreads }: LinkInputs): string[] {
  const { format, linkerFlags, debugFlags = [], strippedFlags = [] } = TARGET_TABLE[target];
  return [
    ...linkerFlags,
    // A warning from wasm-ld is a call that would trap.
    ...['--fatal-warnings', '--gc-sections', '--threads=1', '--entry=_start'],
    ...(debug ? ['--wrap=__ne_os_exit', ...debugFlags] : ['--strip-all', ...strippedFlags]),
    // take-turns.ts finds the stack pointer by its name.
    ...(startsThreads && format === 'wasm' ? ['--keep-section=name'] : []),
    ...wanted.map((name) => `--undefined=${name}`),
  ];
}
