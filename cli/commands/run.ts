import { NeError } from '#shared/errors/ne-error';
import type { Target } from '#shared/targets';
import { type Ending, endAs } from '../child-process.ts';
import { DEFAULT_URL } from '../client/address.ts';
import { isThin } from '../edition.ts';
import { App, type Runnable } from '../run/app.ts';
import { checkRunsAsWasm, chooseProgram, hostTarget, likelyTarget } from '../run/choose-program.ts';
import { requireConsent } from '../run/consent.ts';
import { programEnvironment } from '../run/environment.ts';
import { grantedFolders } from '../run/granted-folders.ts';
import { launch } from '../run/launch.ts';
import { parseReference } from '../run/reference.ts';
import { chosenService, type GlobalOptions } from '../service.ts';

export interface RunOptions extends GlobalOptions {
  allow?: boolean;
  arch?: Target;
  dir?: string[];
  env?: string[];
  local?: boolean;
  debug?: boolean;
}

const CRASHES = ['SIGSEGV', 'SIGBUS', 'SIGILL', 'SIGTRAP', 'SIGFPE'];
/** A shell names these when a program dies of one, and would now see only an exit code. */
const FAULTS = [...CRASHES, 'SIGSYS', 'SIGKILL'];
/** Of an abort, and of a trap on Wasm. */
const EXIT_ABORTED = 134;
const DEBUG_HINT = 'For a stack trace, use `ne-cloud run --debug` with the program’s source or its .ne.';

const hasCrashed = ({ signal, code }: Ending): boolean => (signal ? CRASHES.includes(signal) : code === EXIT_ABORTED);

async function hasLlvm(): Promise<boolean> {
  try {
    return Boolean((await import('#translator/model/find-llvm')).findLlvm());
  } catch {
    return false;
  }
}

/** `runHere` takes over for a .ne that no service is there to build. */
export async function run(
  named: string,
  args: string[],
  options: RunOptions,
  runHere: () => Promise<void>,
): Promise<void> {
  const [service, reference] = [chosenService(options), parseReference(named)];
  try {
    await runApp(await App.find(service, reference, likelyTarget(options.arch)), args, options);
  } catch (error) {
    const isAway = error instanceof NeError && error.code === 'service_unreachable';
    if (!isAway || reference.kind !== 'file' || isThin || !(await hasLlvm())) throw error;
    if (service.url !== DEFAULT_URL)
      console.error(`ne-cloud: no answer from ${service.url}, so this machine translates it.`);
    // The command line is read again, perhaps under Node 24.
    process.argv.splice(process.argv.indexOf('run', 2) + 1, 0, '--local');
    await runHere();
  }
}

export async function runApp(app: Runnable, args: string[], options: RunOptions): Promise<void> {
  const asksForFiles = app.permissions.includes('ne_filesystem');
  const dirs = grantedFolders(options.dir ?? [], asksForFiles);
  const mayUseFiles = asksForFiles && dirs.length === 0;
  const env = programEnvironment(options.env ?? [], mayUseFiles);
  // Nobody is asked to allow what is already known not to run.
  if ((options.arch ?? hostTarget()) === 'wasm') checkRunsAsWasm(app);
  await requireConsent(app, options.allow === true, dirs.length > 0 ? ['ne_filesystem'] : []);
  const program = await chooseProgram(app, options.arch, dirs.length > 0);
  if (program.target === 'wasm') checkRunsAsWasm(app);
  await app.keepForOffline();
  const ending = await launch(app, {
    program,
    args: args[0] === '--' ? args.slice(1) : args,
    env,
    mayUseFiles,
    dirs,
  });
  if (ending.signal && FAULTS.includes(ending.signal)) console.error(`ne-cloud: the program died of ${ending.signal}.`);
  if (!options.debug && hasCrashed(ending)) console.error(`  hint: ${DEBUG_HINT}`);
  endAs(ending);
}
