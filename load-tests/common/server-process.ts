import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

export interface ServerProcess {
  url: string;
  pid: number;
  stop(): Promise<void>;
}

/** Runs an entry point, and resolves when it prints `… is ready at <url>`. It ends with this process at the latest. */
export async function startServerProcess(entry: URL, env: NodeJS.ProcessEnv): Promise<ServerProcess> {
  const child = spawn(process.execPath, [fileURLToPath(entry)], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => child.kill());
  const ended = once(child, 'exit');
  const stop = async (): Promise<void> => {
    child.kill();
    await ended;
  };
  for await (const line of createInterface({ input: child.stdout })) {
    const url = line.match(/ is ready at (http\S+)$/)?.[1];
    if (!url) continue;
    // Its log is thrown away, but must be read, or the server would block on it.
    setImmediate(() => child.stdout.resume());
    return { url, pid: child.pid as number, stop };
  }
  throw new Error(`${fileURLToPath(entry)} did not start`);
}
