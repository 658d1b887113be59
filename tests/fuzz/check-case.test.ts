import { afterEach, expect, test, vi } from 'vitest';
import { checkCase } from './check-case.ts';

const CASE = { kind: 'test', route: '/upload', body: new Uint8Array(1) };
const problem = (status, code, more) =>
  Response.json({ type: '', title: '', detail: '', status, code, ...more }, { status });

afterEach(() => vi.unstubAllGlobals());

test.each([
  ['answered 500', problem(500, 'internal_error')],
  ['still pending', Response.json({}, { status: 202 })],
  [
    'had a fault',
    problem(422, 'build_failed', { diagnostics: [{ severity: 'error', code: 'translator_crashed', message: '' }] }),
  ],
  ['ready build was lost', Response.json({})],
  ['failed build was lost', problem(422, 'build_failed', { hash: 'a' })],
])('the fuzzer notices: %s', async (message, reply) => {
  vi.stubGlobal('fetch', async (_, { method }) => (method === 'POST' ? reply : problem(404, 'build_not_found')));
  await expect(checkCase('', CASE)).rejects.toThrow(message);
});
