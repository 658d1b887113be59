import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { LONG_RUNNING_FLAGS } from './node-flags.ts';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

test('npm start and the image start Node as the tests and the load runs do', () => {
  const start = JSON.parse(read('package.json')).scripts.start.split(' ');
  const entryPoint = JSON.parse(read('services/translator/Dockerfile').match(/^ENTRYPOINT (.*)/m)[1]);
  expect([start.slice(1, -1), entryPoint.slice(1, -1)]).toEqual([LONG_RUNNING_FLAGS, LONG_RUNNING_FLAGS]);
});
