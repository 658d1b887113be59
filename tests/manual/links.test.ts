// The manual is read in the installed package too, so a link must lead to something that the package has.
import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '#translator/model/locations';

const read = (page) => readFileSync(join(projectRoot, page), 'utf8').replace(/^```.*?^```/gms, '');
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w\- ]/g, '')
    .replaceAll(' ', '-');
const anchorsIn = (page) => [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));

const pages = ['README.md', ...globSync('docs/**/*.md', { cwd: projectRoot })];
const links = pages.flatMap((page) =>
  [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)].map(([, path, anchor]) => ({
    page,
    to: path ? join(dirname(page), path).replace(/\/$/, '') : page,
    anchor,
  })),
);

test('every link leads to a file of the package, and to a heading there', () => {
  const { files } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));
  const packed = ['README.md', 'LICENSE', 'package.json', ...files];
  const isPacked = (path) =>
    packed.some((entry) => `${path}/`.startsWith(`${entry}/`)) && !/\.(test|suite)\./.test(path);
  const works = ({ to, anchor }) =>
    existsSync(join(projectRoot, to)) && isPacked(to) && (!anchor || anchorsIn(to).includes(anchor));
  expect(links.length).toBeGreaterThan(100);
  expect(links.filter((link) => !works(link))).toEqual([]);
});

test('the README lists every page', () => {
  const listed = links.filter(({ page }) => page === 'README.md').map(({ to }) => to);
  expect(pages.slice(1).filter((page) => !listed.includes(page))).toEqual([]);
});
