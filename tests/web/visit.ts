import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.ts';

const PATIENCE_MS = 60_000;

export const textOf = (locator) => expect.poll(() => locator.innerText(), { timeout: PATIENCE_MS, interval: 20 });

/**
 * Starts one browser for the test file, and returns the function that opens a page in a new profile. The test fails on
 * any console error, breach of the policy or request to another origin, except the errors that `expected` matches.
 */
export function useChromium() {
  let browser = null;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  return async function visit(url, { expected = /(?!)/, ...options } = {}) {
    const { origin } = new URL(url);
    const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const faults = [];
    onTestFinished(async () => {
      await context.close();
      expect(faults.filter((fault) => !expected.test(fault))).toEqual([]);
    });
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('weberror', (thrown) => faults.push(String(thrown.error())));
    context.on('request', (request) => new URL(request.url()).origin !== origin && faults.push(request.url()));
    await context.addInitScript(() =>
      addEventListener('securitypolicyviolation', (event) => console.error(`Breach of ${event.violatedDirective}`)),
    );
    const page = await context.newPage();
    await page.goto(url);
    return page;
  };
}
