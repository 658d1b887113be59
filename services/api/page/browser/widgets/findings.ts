// Diagnostics and problems, each with its fix.
import type { Diagnostic } from '#shared/errors/diagnostic';
import { isPassing, type Problem } from '../service.ts';
import { button, type Child, el } from './dom.ts';
import { badge, list, withCode } from './parts.ts';
import { askForToken, TOKEN_CHANGED } from './token-dialog.ts';

/** Any lines after the first are a sample or a tool's output, whose indentation matters. */
function prose(text: string): HTMLElement {
  const [first = '', ...rest] = text.split('\n');
  return el('div', { class: 'prose' }, el('p', {}, withCode(first)), rest.length > 0 && el('pre', {}, rest.join('\n')));
}

function fix(hint: string | undefined): Child {
  return hint && el('div', { class: 'fix' }, el('strong', {}, 'Fix'), prose(hint));
}

function finding({ severity, code, message, file, line, column, source, symbol, hint }: Diagnostic): HTMLElement {
  const tone = severity === 'error' ? 'bad' : 'warn';
  const place = source ?? [file, line, column].filter((part) => part !== undefined).join(':');
  return el(
    'div',
    { class: `finding ${tone}` },
    el(
      'p',
      { class: 'finding-head' },
      badge(severity, tone),
      place && el('code', {}, place),
      symbol && el('code', {}, symbol),
      el('span', { class: 'code-name' }, code),
    ),
    prose(message),
    fix(hint),
  );
}

export function diagnosticList(diagnostics: Diagnostic[]): HTMLElement {
  const errorsFirst = diagnostics.toSorted((a, b) => Number(a.severity !== 'error') - Number(b.severity !== 'error'));
  return list('findings', errorsFirst.map(finding));
}

/** `retry` is offered if waiting may help, and is called once a missing token has been entered. */
export function problemPanel(problem: Problem, retry: () => unknown): HTMLElement {
  const { title, detail, code, diagnostics } = problem;
  const needsToken = code === 'unauthorized';
  const panel = el(
    'div',
    { class: `finding problem ${needsToken ? 'warn' : 'bad'}`, role: 'alert' },
    el('p', { class: 'finding-head' }, el('strong', {}, title), code && el('span', { class: 'code-name' }, code)),
    diagnostics ? diagnosticList(diagnostics) : prose(detail),
    needsToken ? button('Enter a token', askForToken, { class: 'primary' }) : !diagnostics && fix(problem.hint),
    isPassing(problem) && button('Try again', retry),
  );
  if (needsToken) window.addEventListener(TOKEN_CHANGED, () => panel.isConnected && retry(), { once: true });
  return panel;
}
