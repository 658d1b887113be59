import { type SpawnOptions, spawn } from 'node:child_process';
import { constants } from 'node:os';

export interface Ending {
  code: number;
  signal?: NodeJS.Signals;
}

const FORWARDED: NodeJS.Signals[] =
  process.platform === 'win32'
    ? ['SIGINT']
    : ['SIGHUP', 'SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGUSR1', 'SIGUSR2', 'SIGALRM'];
/** A shell stops a script for these only if the command died of them. Others would make Node dump a core, or nothing. */
const REPEATED: NodeJS.Signals[] = ['SIGHUP', 'SIGINT', 'SIGTERM'];

/** Runs a program on this process's standard streams, and passes signals on to it. */
export function runInForeground(file: string, args: string[], options: SpawnOptions = {}): Promise<Ending> {
  // Listening first leaves no moment at which a signal would end this process and not the child.
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of FORWARDED) process.on(signal, forward);
  const child = spawn(file, args, { ...options, stdio: 'inherit' });
  return new Promise<Ending>((resolve, reject) => {
    child.on('error', reject).on('exit', (code, signal) => {
      resolve(signal ? { code: 128 + constants.signals[signal], signal } : { code: code ?? 0 });
    });
  }).finally(() => {
    for (const signal of FORWARDED) process.off(signal, forward);
  });
}

/** Ends this process the way that the child ended. */
export function endAs({ code, signal }: Ending): never {
  if (signal && REPEATED.includes(signal)) process.kill(process.pid, signal);
  process.exit(code);
}
