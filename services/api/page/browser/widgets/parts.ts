// The small pieces that every view is made of.
import { type Child, el } from './dom.ts';

export type Tone = 'good' | 'bad' | 'warn' | 'busy' | 'plain';

export function badge(text: string, tone: Tone = 'plain'): HTMLElement {
  return el('span', { class: `badge ${tone}` }, text);
}

export function kindBadge(kind: 'program' | 'library' | undefined): Child {
  return kind && badge(kind === 'library' ? 'Library' : 'App');
}

export function card(title: string, ...body: Child[]): HTMLElement {
  return el('section', { class: 'card', 'aria-label': title }, el('h2', {}, title), body);
}

export function note(...text: Child[]): HTMLElement {
  return el('p', { class: 'muted' }, text);
}

/** The router moves the focus here, and takes the tab's title from it. */
export function heading(text: string): HTMLElement {
  return el('h1', { tabindex: '-1' }, text);
}

export function list(kind: string, items: Child[]): HTMLElement {
  return el('ul', { class: kind }, ...items.map((item) => el('li', {}, item)));
}

/** The service's messages mark code with backticks. */
export function withCode(text: string): Child {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? el('code', {}, part) : part));
}
