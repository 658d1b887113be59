import { expect, test } from 'vitest';
import { pageRoutes } from './routes.ts';

const policyOf = async (path) => (await pageRoutes.request(path)).headers.get('content-security-policy');

test('the page may use only its own files, and only the runner may compile code', async () => {
  const sources = (await policyOf('/')).split('; ').flatMap((directive) => directive.split(' ').slice(1));
  expect(new Set(sources)).toEqual(new Set(["'none'", "'self'", "'script'", 'runner']));
  expect(await policyOf('/')).toMatch(/^default-src 'none';.*frame-ancestors 'none'/);
  expect(await policyOf('/page/runner.js')).toBe("default-src 'none'; script-src 'wasm-unsafe-eval'");
});

test('a file that the browser already has is not sent again', async () => {
  const etag = (await pageRoutes.request('/page/main.js')).headers.get('etag');
  const headers = { 'if-none-match': `W/${etag}` };
  expect((await pageRoutes.request('/page/main.js', { headers })).status).toBe(304);
  expect((await pageRoutes.request('/page/main.css', { headers })).status).toBe(200);
});
