import { formatBytes } from '#shared/format/wording';
import { plain } from './text.ts';

/** Replaces the line that says what is going on. */
export type Progress = (text: string) => void;

const FRAME_MS = 100;
const USUAL_COLUMNS = 80;
const BAR_COLUMNS = 24;

/**
 * Does some work with a line of progress, which shows only on a terminal, only if the work lasts, and is gone afterwards.
 * It goes by standard error, since standard output may be a result, and copes with a terminal that reports no width.
 */
export async function withProgress<T>(work: (show: Progress) => Promise<T>): Promise<T> {
  const { stderr } = process;
  if (!stderr.isTTY || process.env.TERM === 'dumb') return work(() => undefined);
  const start = performance.now();
  let text = '';
  let isDrawn = false;
  const draw = (line: string): boolean =>
    stderr.write(`\x1b[2K${line.slice(0, (stderr.columns || USUAL_COLUMNS) - 1)}\r`);
  const timer = setInterval(() => {
    if (!text) return;
    isDrawn = true;
    draw(`${plain(text)} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
  }, FRAME_MS);
  try {
    return await work((next) => {
      text = next;
    });
  } finally {
    clearInterval(timer);
    if (isDrawn) draw('');
  }
}

const STAGE_TEXT: Record<string, string> = {
  queue: 'Waiting in the queue',
  unpack: 'Unpacking',
  resolve: 'Resolving packages',
  compile: 'Compiling',
  link: 'Linking',
  bundle: 'Bundling',
  store: 'Storing',
};

export function stageText(stage = 'queue'): string {
  return Object.hasOwn(STAGE_TEXT, stage) ? `${STAGE_TEXT[stage]}` : stage;
}

export function barText(label: string, done: number, total: number): string {
  const filled = '#'.repeat(Math.floor((BAR_COLUMNS * done) / (total || 1)));
  return `${label} [${filled.padEnd(BAR_COLUMNS, '-')}] ${done}/${total}`;
}

export function transferText(what: string, done: number, size: number): string {
  return `Downloading ${what}: ${Math.floor((100 * done) / size)}% of ${formatBytes(size)}`;
}
