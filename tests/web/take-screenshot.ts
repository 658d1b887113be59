// Makes docs/page.png: an app that depends on a published Lua, running in the page.
import { join } from 'node:path';
import { projectRoot } from '#translator/model/locations';
import { needs } from '../service/stand-in-compiler.ts';
import { pack } from '../support/pack.ts';
import { startService } from '../support/service.ts';
import { lua } from '../support/third-party.ts';
import { chooseFile, launchChromium, press } from './chromium.ts';

const LINES = [
  '("Hello from %s, in a Web Worker"):format(_VERSION)',
  'pcall(error, "setjmp works too")',
  'f = io.tmpfile(); f:write("and so do files"); f:seek("set")',
  'f:read("a")',
];

const [main, ...library] = await lua.modules();
const [service, browser] = await Promise.all([startService(), launchChromium()]);
try {
  await service.publish('lua_5.4.4.ne', pack(library, needs('name: libc, major: 1')));
  const app = (comment) => pack([main], { ...needs('name: lua, major: 5'), 'README.txt': comment });
  // The picture shows a service that is already running, not one whose linkers are still starting.
  await service.upload(app('Warms up.'));

  const page = await browser.newPage({ viewport: { width: 1120, height: 850 } });
  page.setDefaultTimeout(120_000);
  await page.goto(service.url);
  await chooseFile(page, 'repl.ne', app('Lua’s own interpreter.'));
  await press(page, 'Run');
  for (const line of LINES) {
    await page.getByText('Waiting for input').waitFor();
    await page.getByLabel('Type a line').fill(line);
    await page.keyboard.press('Enter');
  }
  await page
    .getByRole('log')
    .getByText(/^and so do files/)
    .waitFor();
  await page.screenshot({ path: join(projectRoot, 'docs/page.png') });
} finally {
  await Promise.all([browser.close(), service.close()]);
}
