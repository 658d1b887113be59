import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageKey } from '#shared/builds/store-layout';
import { as, digest } from '../service/rig.ts';
import { about, archive, needs } from '../service/stand-in-compiler.ts';
import { runCommand } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { card, chooseFile, drop, press } from './chromium.ts';
import { servedRig } from './served-rig.ts';
import { textOf, useChromium } from './visit.ts';

const visit = useChromium();
const SECRET = 'a-secret-of-enough-length';
const MARKUP = '<img>';

const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

async function enterToken(page, secret) {
  await press(page, 'Enter a token');
  await page.getByLabel('Secret').fill(secret);
  await page.keyboard.press('Enter');
}

test('a dropped file is followed through its stages, to charts of its record and a link to share', async () => {
  const rig = await servedRig({}, { idle: true });
  const bytes = archive('hold size=50000', needs('name: ne_filesystem, major: 1', 'name: libc, major: 1'));
  const { compile } = rig.compiler;
  const withStub = (facts) => ({ ...facts, stubs: ['ne_gpu_draw'] });
  rig.compiler.compile = async (request) =>
    withStub(await compile({ ...request, onAnalysed: (analysis) => request.onAnalysed(withStub(analysis)) }));
  const page = await visit(rig.url);
  await drop(page, { 'game.ne': bytes });
  await textOf(page.locator('[aria-current=step]')).toMatch(/^Queue/);
  rig.start();
  await textOf(page.locator('[aria-current=step]')).toMatch(/^Compile/);
  await textOf(page.locator('#announcer')).toBe('Stage: Compile.');
  rig.compiler.release();
  await textOf(page.locator('.badges')).toBe('Ready');
  expect(await page.title()).toBe('game.ne · ne-cloud');

  const { artifacts } = await rig.json(`/build/${digest(bytes)}`);
  const row = (name) => page.getByRole('row').filter({ has: page.getByRole('link', { name, exact: true }) });
  await textOf(row('wasm')).toContain(`${(artifacts.wasm.size / 1024).toFixed(1)} KiB`);
  const [wasm, portable] = await Promise.all(
    ['wasm', 'portable'].map((name) => row(name).locator('.bar').boundingBox()),
  );
  expect(wasm.width).toBeGreaterThan(portable.width * 20);
  await textOf(card(page, 'Stage times')).toMatch(/Queue\s+[\d.]+ m?s.*Compile\s+[\d.]+ m?s.*1 module compiled/s);
  await textOf(card(page, 'Dependencies')).toMatch(/libc\s+built in\s+1\.0\.0/);
  await textOf(card(page, 'Permissions')).toMatch(/ne_filesystem\s+May read, change/);
  await textOf(card(page, 'Stubs')).toContain('ne_gpu_draw');

  await press(page, 'Copy link');
  await textOf(page.locator('#announcer')).toMatch(/^Copied/);
  const shared = await visit(await clipboard(page));
  await textOf(shared.locator('.title')).toMatch(new RegExp(`^Build ${digest(bytes).slice(0, 12)}\\s+Ready`));
  await page.goBack();
  await textOf(card(page, 'Your recent uploads')).toContain('game.ne');
});

test('refusals and failed builds show their fixes, and names stay text', async () => {
  const rig = await servedRig();
  const page = await visit(`${rig.url}/#/packages`, { expected: /status of 4(00|15|22)/ });
  await drop(page, { 'a.ne': archive('a'), 'b.ne': archive('b') });
  await textOf(page.getByRole('alert')).toContain('Upload one file at a time');
  await chooseFile(page, 'main.c', Buffer.from('#include <stdio.h>\nint main(void) { return 0; }\n'));
  const refusal = await (await rig.upload('#include <stdio.h>\nint main(void) { return 0; }\n')).json();
  await textOf(page.getByRole('alert')).toContain(refusal.hint.replaceAll('`', ''));

  const broken = archive('', { 'manifest.yaml': `- dependency:\n    name: libc\n    "${MARKUP}": 1\n` });
  // The second time, the upload itself is answered with the failure.
  for (const name of ['first.ne', `${MARKUP}.ne`]) {
    await drop(page, { [name]: broken });
    await textOf(page.locator('h1')).toBe(name);
    await textOf(page.locator('.badges')).toBe('Failed');
  }
  const { diagnostics } = await rig.json(`/build/${digest(broken)}`);
  const shown = await card(page, 'Diagnostics').innerText();
  for (const part of ['manifest.yaml:3:5', MARKUP, diagnostics[0].hint.replaceAll('`', '')])
    expect(shown).toContain(part);
  await textOf(page.locator('.track .failed')).toMatch(/^Unpack/);
  expect(await page.locator('main img').count()).toBe(0);
});

test('a library, a taken-down build, an unknown one and a broken link each say what they are', async () => {
  const rig = await servedRig();
  const [library, removed] = [await rig.build(archive('library')), await rig.build(archive('removed'))];
  await rig.request(`/build/${removed.hash}`, { method: 'DELETE' });
  const page = await visit(`${rig.url}/#/build/${library.hash.toUpperCase()}`, { expected: /status of 4(04|10)/ });
  await textOf(card(page, 'Library')).toContain('nothing to run');
  expect(await card(page, 'Artifacts').getByRole('link').allInnerTexts()).toEqual(['portable']);
  expect(await card(page, 'Run').count()).toBe(0);

  for (const [link, text] of [
    [`build/${removed.hash}`, 'The build was taken down'],
    [`build/${'0'.repeat(64)}`, 'There is no such build'],
    ['build/..%2Fhealth%', 'This link is not whole'],
    ['package/..', 'There is no such package'],
    ['constructor', 'Nothing is here'],
  ]) {
    await page.goto(`${rig.url}/#/${link}`);
    await textOf(page.getByRole('main')).toContain(text);
  }
});

test('watching a build outlasts a lost connection', async () => {
  const rig = await servedRig();
  const { hash } = await (await rig.post('/upload', archive('hold'))).json();
  const page = await visit(`${rig.url}/#/build/${hash}`, { expected: /ERR_INTERNET_DISCONNECTED/ });
  await textOf(page.locator('.badges')).toBe('Translating');
  await page.context().setOffline(true);
  await textOf(page.getByRole('alert')).toContain('cannot be reached');
  rig.compiler.release();
  await page.context().setOffline(false);
  await textOf(page.locator('.badges')).toBe('Ready');
});

test('a private service takes a token for uploads, records, downloads and copied commands', async () => {
  const rig = await servedRig({ NE_TOKENS: `team:${SECRET}`, NE_PRIVATE_DOWNLOADS: 'true' });
  const bytes = archive('private');
  const page = await visit(rig.url, { expected: /status of 401/ });
  await chooseFile(page, 'main.ne', bytes);
  await enterToken(page, 'a-wrong-one');
  await textOf(page.getByRole('alert')).toContain('not known');
  await enterToken(page, ` ${SECRET} `);
  await textOf(page.locator('.badges')).toBe('Ready');

  const { artifacts } = await rig.json(`/build/${digest(bytes)}`, as(SECRET));
  const [saved] = await Promise.all([page.waitForEvent('download'), page.getByText('arm64.zip').first().click()]);
  expect(saved.suggestedFilename()).toBe('app-arm64.zip');
  const served = await rig.request(`/artifact/${digest(bytes)}/arm64.zip`, as(SECRET));
  expect(readFileSync(await saved.path())).toEqual(Buffer.from(await served.arrayBuffer()));

  await press(card(page, 'Commands'), 'wasm');
  await press(page, 'Copy: For any WASI host');
  await textOf(page.locator('#announcer')).toMatch(/^Copied/);
  const cwd = scratchFolder();
  await runCommand(['sh', '-c', await clipboard(page)], { cwd, env: { NE_TOKEN: SECRET } });
  expect(digest(readFileSync(join(cwd, 'app.wasm')))).toBe(artifacts.wasm.sha256);
  expect(await page.content()).not.toContain(SECRET);

  await press(page, 'Token set');
  await press(page, 'Forget');
  await page.reload();
  await enterToken(page, SECRET);
  await textOf(page.locator('.badges')).toBe('Ready');
});

test('packages can be listed, searched and followed to their builds', async () => {
  const rig = await servedRig();
  const page = await visit(`${rig.url}/#/packages`);
  await textOf(card(page, 'Published')).toContain('Nothing has been published');
  await rig.publish('zlib_1.0.0.ne', archive('library'));
  await rig.publish(
    'calc_2.0.0.ne',
    archive('calc', {
      'manifest.yaml': '- dependency: {name: zlib, major: 1}\n- pragma: {name: about, description: Does sums}',
    }),
  );
  await rig.publish('zlib_1.0.1.ne', archive('library clash'));
  await rig.publish('zlib_3.0.0.ne', archive('library 3'));
  await rig.post('/package/zlib/3.0.0/yank');
  await rig.drained();

  await page.reload();
  await page.getByRole('searchbox').fill('SUMS');
  await textOf(card(page, 'Published')).toMatch(/1 package.\s+calc\s+App\s+2.0.0\s+Does sums$/);
  await page.reload();
  await page.getByRole('link', { name: 'calc' }).click();
  await textOf(card(page, 'Use it')).toMatch(/curl -fsSL \S+\/install\/calc@2 \| sh.*ne-cloud run calc@2/s);
  await textOf(card(page, 'Artifacts')).toMatch(/arm64\s+[\d.]+ KiB/);
  await page.getByText('Its latest relink failed').click();
  await textOf(card(page, 'Versions')).toContain('f is undefined');
  await page.getByRole('link', { name: 'The build of 2.0.0' }).click();
  await card(page, 'Run').waitFor();
  expect(await page.locator('nav [aria-current]').count()).toBe(0);
  await card(page, 'Dependencies').getByRole('link', { name: 'zlib' }).click();
  await textOf(card(page, 'Versions')).toMatch(/3\.0\.0\s+Yanked.*1\.0\.1.*1\.0\.0/s);
  await textOf(card(page, 'Use it')).toContain('major: 1, minor: 0, patch: 0');
  await page.getByRole('link', { name: 'The latest version is 1.0.1' }).click();
  await textOf(card(page, 'Use it')).toContain('ne-cloud install zlib@1\n');
});

test('a README is shown as Markdown that runs nothing and loads nothing', async () => {
  const rig = await servedRig();
  const readme = [
    '# Title\n\n[down](#the-end) **bold** `<b>` main.rs <!-- unseen -->\n\n3. three\n\n| a |\n| -: |\n| b |\n',
    '<script>alert(1)</script>\n\n<img src="https://example.com/a.png" onerror="alert(1)">\n',
    '![badge](https://example.com/b.png) ![own](/health) [![inner](https://example.com/c.png)](https://example.com/ci)\n',
    '[a](javascript:alert(1)) [b](data:text/html,x) [c](//example.com) [d](docs/x.md) [e](&#106;avascript:x)\n',
    `${'*a '.repeat(3000)}${'b* '.repeat(3000)}\n\n## The end`,
  ].join('\n');
  const fields = `description: "${MARKUP}", license: "${MARKUP}", homepage: "https://example.com/\\"onclick=x"`;
  await rig.publish('lib_1.0.0.ne', archive('library', { ...about(fields), 'README.md': readme }));
  const page = await visit(`${rig.url}/#/package/lib`);
  const shown = card(page, 'README');
  await textOf(shown).toMatch(
    /Title\s+down bold <b> main.rs\s+three.*<script>alert\(1\)<\/script>.*\[badge\] \[own\] \[inner\]/s,
  );
  await textOf(page.locator('.title')).toMatch(/<img>.*Licence: <img>/s);
  const tags = await shown
    .locator('.markdown *')
    .evaluateAll((all) => [...new Set(all.map(({ localName }) => localName))]);
  expect(tags.sort().join(' ')).toBe('a button code em h3 h4 li ol p span strong table tbody td th thead tr');
  const links = await shown.getByRole('link').evaluateAll((all) => all.map(({ href }) => href));
  expect(links).toEqual(['https://example.com/b.png', 'https://example.com/ci']);
  expect(await page.locator('main img, [onclick]').count()).toBe(0);
  await press(shown, 'down');
  expect([page.url(), await page.evaluate(() => scrollY > 200)]).toEqual([`${rig.url}/#/package/lib`, true]);
});

test('each target is offered once it is ready, and a further one is built by its button', async () => {
  const rig = await servedRig();
  const bytes = archive('slow=arm64', needs('name: ne_socket, major: 1'));
  await rig.post('/upload', bytes);
  const page = await visit(`${rig.url}/#/build/${digest(bytes)}`);
  const offered = () =>
    expect.poll(() => card(page, 'Artifacts').getByRole('link').allInnerTexts(), { timeout: 60_000 });
  await offered().toContain('x86-64');
  await offered().not.toContain('arm64');
  await textOf(page.locator('.badges')).toBe('Translating');
  await textOf(card(page, 'Permissions')).toMatch(/ne_socket\s+May use the network/);
  await textOf(card(page, 'Run')).toMatch(/This app cannot run in the page.*ne_socket/);
  rig.compiler.release();

  rig.compiler.refuses.set('windows-x86-64', 'undefined_symbol');
  await press(page, 'Build for windows-x86-64');
  await textOf(card(page, 'Artifacts')).toMatch(/windows-x86-64\s+Failed.*No windows-x86-64 today/s);
  expect((await rig.json(`/build/${digest(bytes)}`)).targets.riscv64.status).toBe('on_request');
  await press(page, 'Build for riscv64');
  await offered().toEqual(expect.arrayContaining(['arm64', 'riscv64', 'riscv64.zip']));
});

test('a long list of packages comes a page at a time', async () => {
  const rig = await servedRig();
  // A listing reads only keys.
  for (let index = 0; index < 201; index++) await rig.store.put(packageKey(`p${index}`), new Uint8Array());
  const page = await visit(`${rig.url}/#/packages`);
  await textOf(card(page, 'Published').getByRole('status')).toBe('200 of 201 packages.');
  await press(page, 'Load more');
  await textOf(card(page, 'Published').getByRole('status')).toBe('201 packages.');
});
