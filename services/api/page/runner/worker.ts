import type { RunEvent, RunRequest } from './messages.ts';
import { runProgram } from './run-program.ts';

const send = (event: RunEvent): void => self.postMessage(event);

self.onmessage = async ({ data }: MessageEvent<RunRequest>): Promise<void> => send(await runProgram(data, send));
