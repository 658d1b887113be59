import { el, fill } from '../widgets/dom.ts';
import { type Source, Transcript } from './transcript.ts';

const DRAW_MS = 50;

/** Draws a program's latest output, only so often, however much arrives. */
export class Screen {
  // A log that spoke every line of a flood would drown a screen reader. The run's status speaks instead.
  readonly element = el('pre', {
    class: 'screen',
    tabindex: '0',
    role: 'log',
    'aria-live': 'off',
    'aria-label': 'Output',
  });
  #transcript = new Transcript();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #restMs = DRAW_MS;

  clear(): void {
    this.#transcript = new Transcript();
    this.draw();
  }

  write(source: Source, text: string): void {
    this.#transcript.write(source, text);
    this.#timer ??= setTimeout(() => this.draw(), this.#restMs);
  }

  draw(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const start = performance.now();
    const spans = this.#transcript.read();
    const { element } = this;
    const isFollowing = element.scrollHeight - element.scrollTop - element.clientHeight < 40;
    fill(
      element,
      this.#transcript.isCut && el('span', { class: 'cut' }, 'Earlier output was dropped.\n'),
      spans.map(({ source, text }) => el('span', { class: source }, text)),
    );
    const height = element.scrollHeight;
    if (isFollowing) element.scrollTop = height;
    // However slow the device, drawing takes at most a quarter of its time.
    this.#restMs = Math.max(DRAW_MS, (performance.now() - start) * 3);
  }
}
