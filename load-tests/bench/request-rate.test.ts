import { expect, onTestFinished, test } from 'vitest';
import { startNginx } from './file-servers.ts';
import { requestsPerSecond } from './request-rate.ts';

test('a rate is given only for requests that succeed', async () => {
  const server = await startNginx(Buffer.from('program'));
  onTestFinished(() => server[Symbol.asyncDispose]());
  await Promise.all([
    expect(requestsPerSecond(server.url, 1)).resolves.toBeGreaterThan(0),
    expect(requestsPerSecond(`${server.url}-absent`, 1)).rejects.toThrow('Non-2xx'),
  ]);
});
