// Translates a program on one worker, so that one thing happens at a time, and charges the processor time that the worker
// has used to each piece or link as it ends. A busy machine disturbs that far less than it does the clock.
import { DEFAULT_LIMITS } from '#shared/limits';
import { encodeEntry } from '#translator/compiler/cache-entry';
import type { Compiler } from '#translator/compiler/compiler';
import type { QueuedWork } from '#translator/compiler/work';
import { translate } from '#translator/pipeline/translate';
import { type App, pack } from '../common/apps.ts';
import { cpuTimeOfProcesses } from '../common/processes.ts';
import type { Trace, TracedPiece } from './trace.ts';

const NO_PACKAGES = { releases: async () => [], names: async () => [], download: async () => new Uint8Array() };

function ownMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Each call gives the time since the one before. */
function stopwatch(read: () => number): () => number {
  let last = read();
  return () => {
    const before = last;
    last = Math.max(read(), before);
    return last - before;
  };
}

/** `compiler` has one worker, and is `alone`. */
export async function measureTrace(compiler: Compiler, name: string, app: App): Promise<Trace> {
  const source = pack(app).bytes;
  const trace: Trace = { name, pieces: [], linkMs: {}, ownMs: 0 };
  const [workers, own] = [stopwatch(() => cpuTimeOfProcesses(process.pid) - ownMs()), stopwatch(ownMs)];
  const made: [TracedPiece, QueuedWork][] = [];
  let [unprepared, lastPrepared]: [number, number | undefined] = [0, undefined];

  const follow = async (work: QueuedWork): Promise<void> => {
    const { target, ms: estimateMs } = work;
    trace.ownMs ||= own();
    const after = lastPrepared !== undefined && unprepared === 0 ? 'all' : lastPrepared;
    if (!target) unprepared++;
    await work.over;
    if (!target) unprepared--;
    // Without a result it was dropped, as code that the program cannot reach.
    if (!work.made) return;
    if (!target) lastPrepared = made.length;
    const piece = { target, ms: workers(), estimateMs, packedBytes: 0, resultBytes: 0 };
    made.push([{ ...piece, after: target ? after : undefined }, work]);
  };
  await translate({
    ...{ source, owner: 'simulation', compiler, packages: NO_PACKAGES, limits: DEFAULT_LIMITS },
    onWork: (work) => void follow(work as QueuedWork),
    onProgram(target): void {
      trace.linkMs[target] = workers();
      own();
    },
  });
  trace.ownMs += own();
  trace.pieces = made.map(([piece, work]) => ({
    ...piece,
    packedBytes: work.pack().length,
    resultBytes: encodeEntry(work.key, work.made).length,
  }));
  return trace;
}
