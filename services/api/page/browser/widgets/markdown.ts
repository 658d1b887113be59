// An author's Markdown as elements. Only the parser's tokens are used, never its HTML, and only what is named here is made.
import markdownIt, { type Token } from 'markdown-it';
import { button, el } from './dom.ts';

type Tag = keyof HTMLElementTagNameMap;

const parser = markdownIt({ html: true, linkify: true });
// Or `main.rs` and `README.md` would be taken for sites.
parser.linkify.set({ fuzzyLink: false, fuzzyEmail: false });

/** Headings go two levels down, under the page's own and the card's. */
const TAGS = new Map<string, Tag>([
  ...(['p', 'ul', 'ol', 'li', 'blockquote', 'em', 'strong', 's'] as const).map((tag): [Tag, Tag] => [tag, tag]),
  ...(['table', 'thead', 'tbody', 'tr', 'th', 'td'] as const).map((tag): [Tag, Tag] => [tag, tag]),
  ...Object.entries<Tag>({ h1: 'h3', h2: 'h4', h3: 'h5', h4: 'h6', h5: 'h6', h6: 'h6' }),
]);
/** Emphasis can nest without end, and a browser cannot lay that out. */
const DEEPEST = 40;

export function markdown(text: string): HTMLElement {
  const root = el('div', { class: 'markdown' });
  addTokens(root, parser.parse(text, {}), root);
  return root;
}

function addTokens(top: HTMLElement, tokens: Token[], root: HTMLElement): void {
  const open = [top];
  for (const token of tokens) {
    const parent = open.at(-1) ?? top;
    // The paragraphs of a tight list are hidden.
    if (token.hidden) continue;
    if (token.nesting === 1) open.push(open.length < DEEPEST ? parent.appendChild(container(token, root)) : parent);
    else if (token.nesting === -1) open.pop();
    else if (token.type === 'inline') addTokens(parent, token.children ?? [], root);
    else parent.append(leaf(token, parent));
  }
}

function container(token: Token, root: HTMLElement): HTMLElement {
  const attribute = (name: string): string | undefined => token.attrGet(name)?.toString();
  if (token.type === 'link_open') return link(attribute('href') ?? '', root);
  return el(TAGS.get(token.tag) ?? 'span', {
    start: attribute('start'),
    class: attribute('style')?.match(/center|right/)?.[0],
    // It may scroll sideways, which a keyboard can do only to what has the focus.
    tabindex: token.tag === 'table' && '0',
  });
}

function leaf(token: Token, parent: HTMLElement): Node | string {
  const { type, content } = token;
  if (type === 'code_inline') return el('code', {}, content);
  if (type === 'fence' || type === 'code_block') return el('pre', { tabindex: '0' }, el('code', {}, content));
  if (type === 'hr') return el('hr');
  if (type === 'softbreak') return '\n';
  if (type === 'hardbreak' || (type === 'html_inline' && /^<br\s*\/?>$/i.test(content))) return el('br');
  if (type === 'html_block' || type === 'html_inline') {
    const isComment = content.startsWith('<!--') && content.indexOf('-->') === content.trimEnd().length - 3;
    return isComment ? '' : el(type === 'html_block' ? 'p' : 'span', { class: 'muted' }, content);
  }
  if (type !== 'image') return content;
  // Loading it would tell another site who is reading.
  const label = `[${content || 'image'}]`;
  return parent.closest('a, button') ? label : outsideLink(String(token.attrGet('src')), label);
}

/** The page's own addresses are fragments, so a link to a heading is a button. */
function link(address: string, root: HTMLElement): HTMLElement {
  if (!address.startsWith('#')) return outsideLink(address);
  const isTarget = ({ textContent }: Element): boolean =>
    `#${encodeURI(slugOf(textContent))}`.toLowerCase() === address.toLowerCase();
  return button('', () => [...root.querySelectorAll('h3, h4, h5, h6')].find(isTarget)?.scrollIntoView(), {
    class: 'link',
  });
}

/** As GitHub names a heading. */
function slugOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
}

/** Any other address, such as a script or a file of the package, leaves just its text. */
export function outsideLink(address: string, label?: string): HTMLElement {
  if (!/^(https?:\/\/|mailto:)/i.test(address)) return el('span', {}, label);
  return el('a', { href: address, rel: 'nofollow noopener noreferrer ugc', title: address }, label);
}
