import { expect, test } from 'vitest';
import { about, archive, needs } from '../service/stand-in-compiler.ts';
import { card } from './chromium.ts';
import { servedRig } from './served-rig.ts';
import { textOf, useChromium } from './visit.ts';

const visit = useChromium();

/** Runs in the page. Lists text below WCAG's contrast of 4.5, and anything that is wider than the window. */
function flaws() {
  const channels = (colour) => colour.match(/[\d.]+/g).map(Number);
  const luminance = (colour) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
      const value = channels(colour)[index] / 255;
      return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const background = (element) => {
    const colour = getComputedStyle(element).backgroundColor;
    return channels(colour)[3] === 0 ? background(element.parentElement) : colour;
  };
  const found = [];
  for (const element of document.body.querySelectorAll('*')) {
    if (!element.checkVisibility()) continue;
    // A README's code scrolls sideways inside its own box.
    if (
      !element.matches('.markdown pre *') &&
      element.getBoundingClientRect().right > document.documentElement.clientWidth
    ) {
      found.push(`too wide: ${element.outerHTML.slice(0, 80)}`);
    }
    if (![...element.childNodes].some((node) => node.nodeType === Node.TEXT_NODE && node.data.trim())) continue;
    const pair = [getComputedStyle(element).color, background(element)].map(luminance);
    if (!(Math.max(...pair) / Math.min(...pair) >= 4.5)) found.push(`too faint: ${element.textContent}`);
  }
  return found;
}

test('every view fits a small phone, and has enough contrast in light and in dark', async () => {
  const rig = await servedRig();
  const name = 'n'.repeat(64);
  const manifest = needs(
    `name: ${name}, major: 1`,
    'name: ne_filesystem, major: 1',
    'name: x, major: 1, require: none',
  );
  await rig.publish(
    `${name}_1.0.0.ne`,
    archive('library', {
      ...about(`description: ${'d'.repeat(300)}, license: MIT, homepage: https://example.com/${name}`),
      'README.md': `# ${name}\n\n> [a](#a) \`b\` <i>\n\n    ${name}\n`,
    }),
  );
  const hashOf = async (reply) => (await (await reply).json()).hash;
  const views = {
    '': '.dropzone',
    packages: '.results',
    [`package/${name}`]: '.markdown',
    [`build/${await hashOf(rig.upload(archive('ready', manifest)))}`]: '.terminal',
    [`build/${await hashOf(rig.upload(archive('broken')))}`]: '.failed',
    [`build/${await hashOf(rig.post('/upload', archive('hold')))}`]: '.running',
    'build/short': '.problem',
  };
  const page = await visit(rig.url, { viewport: { width: 320, height: 640 } });
  const backgrounds = new Set();
  for (const [link, landmark] of Object.entries(views)) {
    await page.goto(`${rig.url}/#/${link}`);
    await page.locator(landmark).waitFor();
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect(await page.evaluate(flaws), `${link} in ${colorScheme}`).toEqual([]);
      backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    }
  }
  expect(backgrounds.size).toBe(2);
});

test('a file can be uploaded, and its build explored, by keyboard alone', async () => {
  const rig = await servedRig();
  const page = await visit(rig.url);
  const focused = page.locator(':focus');
  async function tabTo(target) {
    for (let presses = 0; presses < 30; presses++) {
      await page.keyboard.press('Tab');
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab never reaches ${target}`);
  }

  await tabTo(page.getByRole('button', { name: 'Token' }));
  await page.keyboard.press('Enter');
  expect(await focused.getAttribute('type')).toBe('password');
  await page.keyboard.press('Escape');
  await textOf(focused).toBe('Token');

  const choosing = page.waitForEvent('filechooser');
  await tabTo(page.getByLabel('Choose a file'));
  await page.keyboard.press('Space');
  await (await choosing).setFiles({ name: 'keys.ne', mimeType: 'application/zip', buffer: Buffer.from(archive('')) });
  await textOf(page.locator('#announcer')).toBe('The build is ready.');
  await textOf(focused).toBe('keys.ne');

  await tabTo(page.getByRole('log'));
  await tabTo(page.getByRole('button', { name: 'arm64' }));
  await page.keyboard.press('Enter');
  await textOf(card(page, 'Commands')).toContain('/arm64 && chmod +x app');
  await tabTo(page.getByRole('link', { name: 'portable' }));
  const [saved] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
  expect(saved.suggestedFilename()).toBe('app.ne');
});
