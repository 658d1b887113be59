import { createSpinner } from 'nanospinner';
import { formatSize, plain } from './text.ts';

/** Replaces the line that says what is going on. */
export type Progress = (text: string) => void;

/** nanospinner draws on standard error, but goes by standard output, and prints lasting lines where it cannot draw. */
function canDraw(): boolean {
  return Boolean(process.stdout.isTTY && process.stderr.isTTY) && process.env.TERM !== 'dumb' && !('CI' in process.env);
}

/** Does some work with a line of progress, which shows only on a terminal, and is gone afterwards. */
export async function withProgress<T>(work: (show: Progress) => Promise<T>): Promise<T> {
  if (!canDraw()) return work(() => undefined);
  const spinner = createSpinner('', { color: 'cyan', interval: 80 });
  try {
    return await work((text) => void (spinner.isSpinning() ? spinner.update(plain(text)) : spinner.start(plain(text))));
  } finally {
    if (spinner.isSpinning()) spinner.stop();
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

export function transferText(what: string, done: number, size: number): string {
  return `Downloading ${what}: ${Math.floor((100 * done) / size)}% of ${formatSize(size)}`;
}
