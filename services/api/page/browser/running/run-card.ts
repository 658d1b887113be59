import type { BuildRecord } from '#shared/builds/build-record';
import { FOLDERS } from '../../runner/folders.ts';
import type { RunEnding, RunEvent, StreamName } from '../../runner/messages.ts';
import { formatDuration } from '../figures.ts';
import { type Download, download } from '../service.ts';
import { splitWords } from '../shell-words.ts';
import { claimDrops } from '../upload.ts';
import { button, el, fill } from '../widgets/dom.ts';
import { problemPanel } from '../widgets/findings.ts';
import { card, type Tone } from '../widgets/parts.ts';
import { GivenFiles } from './given-files.ts';
import { canType, Run } from './run.ts';
import { RunResults } from './run-results.ts';
import { Screen } from './screen.ts';

const VERBATIM = { autocomplete: 'off', autocapitalize: 'off', autocorrect: 'off', spellcheck: 'false' };
const INPUT_HINT = canType ? 'Standard input. Leave it empty to type as the program runs.' : 'Standard input';

function describe(ending: RunEnding, time: string): [string, Tone] {
  if (ending.type === 'exited') return [`Exited with code ${ending.code} after ${time}`, ending.code ? 'bad' : 'good'];
  return [`${ending.type === 'trapped' ? 'Crashed' : 'This browser could not start it'}: ${ending.reason}`, 'bad'];
}

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);
const newDecoders = (): Record<StreamName, TextDecoder> => ({ stdout: new TextDecoder(), stderr: new TextDecoder() });

export interface RunCardOptions extends Pick<BuildRecord, 'permissions'> {
  /** Aborts when the visitor goes elsewhere. */
  leaving: AbortSignal;
  runAtOnce?: boolean;
}

/** Runs a build's Wasm bundle. */
export function runCard(bundle: Download, { permissions, leaving, runAtOnce }: RunCardOptions): HTMLElement {
  const given = new GivenFiles({
    // A program that may not use the working folder still finds its data files by a relative path.
    folder: permissions.includes('ne_filesystem') ? FOLDERS.PWD : FOLDERS.NE_FILES_DIR,
    onFile: (file) => run?.give(file) ?? true,
    onInputChosen(file): void {
      input.disabled = file !== undefined;
      if (!file || prompt.hidden) return;
      run?.type(file.bytes);
      endInput();
    },
  });
  const results = new RunResults();
  const args = el('input', { ...VERBATIM, placeholder: 'Quoted as in a shell' });
  const input = el('textarea', { ...VERBATIM, rows: '2', placeholder: INPUT_HINT });
  const start = el('button', { type: 'submit', class: 'primary' }, 'Run');
  const stop = button('Stop', () => finish('Stopped', 'plain'), { disabled: true });
  const status = el('p', { class: 'run-status', role: 'status' }, 'Runs here, in your browser');
  const form = el(
    'form',
    { class: 'run-form' },
    el('label', {}, 'Arguments', args),
    el('label', {}, 'Input', input),
    given.element,
    el('div', { class: 'actions' }, start, stop, status),
  );
  const screen = new Screen();
  const line = el('input', { ...VERBATIM, 'aria-label': 'Type a line', placeholder: 'Type a line, then Enter' });
  const prompt = el('form', { class: 'prompt', hidden: true }, line, button('End input', endInput, { class: 'small' }));
  const trouble = el('div');

  let running: AbortController | undefined;
  let run: Run | undefined;
  let startedAt = 0;
  let decoders = newDecoders();

  function report(text: string, tone: Tone): void {
    status.textContent = text;
    status.className = `run-status ${tone}`;
  }

  /** Focus must not be left on a control that is about to be hidden or disabled. */
  function hidePrompt(next: HTMLElement): void {
    if (prompt.contains(document.activeElement) || document.activeElement === stop) next.focus();
    prompt.hidden = true;
  }

  function finish(text: string, tone: Tone): void {
    running?.abort();
    run = undefined;
    screen.draw();
    results.end();
    hidePrompt(start);
    stop.disabled = true;
    report(text, tone);
  }

  function endInput(): void {
    if (line.value) send(line.value);
    run?.endInput();
    hidePrompt(stop);
  }

  function send(text: string): void {
    screen.write('typed', text);
    run?.type(encode(text));
    line.value = '';
    report('Running…', 'busy');
  }

  function onEvent(event: RunEvent): void {
    if (event.type === 'output') {
      screen.write(event.stream, decoders[event.stream].decode(event.bytes, { stream: true }));
      if (event.stream === 'stdout') results.addOutput(event.bytes);
    } else if (event.type === 'files') results.setFiles(event);
    else if (event.type === 'file-refused') given.complain(`The program’s disk has no place for ${event.path}.`);
    else if (event.type === 'started') {
      startedAt = performance.now();
      report('Running…', 'busy');
    } else if (event.type === 'wants-input') {
      report('Waiting for input', 'busy');
      const isFirst = prompt.hidden;
      prompt.hidden = false;
      if (isFirst && form.contains(document.activeElement)) line.focus();
    } else finish(...describe(event, formatDuration(performance.now() - startedAt)));
  }

  async function begin(): Promise<void> {
    const words = splitWords(args.value);
    if (!words) {
      args.setCustomValidity('A quote is left open, or the line ends in a backslash.');
      args.reportValidity();
      return;
    }
    finish('Downloading…', 'busy');
    running = new AbortController();
    const { signal } = running;
    stop.disabled = false;
    screen.clear();
    results.clear();
    decoders = newDecoders();
    fill(trouble);
    const { value, problem } = await download(bundle, signal);
    if (signal.aborted) return;
    if (problem) {
      fill(trouble, problemPanel(problem, begin));
      return finish('Not started', 'bad');
    }
    const { files, input: file } = given.takeAll();
    const piped = file?.bytes ?? (input.value ? encode(input.value) : undefined);
    run = new Run({
      bundle: new Uint8Array(value),
      args: words,
      input: piped,
      isFilter: Boolean(file),
      files,
      signal,
      onEvent,
    });
  }

  leaving.addEventListener('abort', () => running?.abort());
  args.addEventListener('input', () => args.setCustomValidity(''));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    void begin();
  });
  prompt.addEventListener('submit', (event) => {
    event.preventDefault();
    send(`${line.value}\n`);
  });
  const element = card('Run', form, trouble, el('div', { class: 'terminal' }, screen.element, prompt), results.element);
  claimDrops(leaving, (files, target) => {
    const isUpload = !element.contains(target) && files.some(({ name }) => /\.ne$/i.test(name));
    if (!isUpload) void given.add(files);
    return !isUpload;
  });
  if (runAtOnce) void begin();
  return element;
}
