import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** Leads to loopback, but is no secure context, like a service reached by its address on a network. */
export const PLAIN_HOST = 'plain.test';

export function launchChromium() {
  const executablePath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('Chromium is not on PATH');
  const args = [
    ...['--disable-gpu', '--disable-quic', '--no-first-run', '--no-proxy-server', '--disable-sync'],
    ...['--disable-background-networking', '--disable-component-update'],
    `--host-resolver-rules=MAP ${PLAIN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`,
  ];
  return chromium.launch({ executablePath, args });
}

export const chooseFile = (page, name, bytes) =>
  page.getByLabel('Choose a file').setInputFiles({ name, mimeType: 'application/zip', buffer: Buffer.from(bytes) });

export const card = (page, name) => page.getByRole('region', { name, exact: true });
export const press = (within, name) => within.getByRole('button', { name, exact: true }).click();

export function drop(page, files) {
  const listed = Object.entries(files).map(([name, bytes]) => [name, [...bytes]]);
  return page.evaluate((listed) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of listed) dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, listed);
}
