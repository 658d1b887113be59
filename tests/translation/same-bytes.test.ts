import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { startCompiler } from '#translator/compiler/start-compiler';
import { compileAll, FEATURES, programOf } from '../abi/compare.ts';
import { requestFor } from '../support/programs.ts';
import { byTarget } from '../support/targets.ts';

async function digestsInOrder(modules, names) {
  const compiler = await startCompiler({ workers: 1 });
  const digests = {};
  try {
    for (const name of names) {
      const { programs } = await compiler.compile(requestFor([modules[FEATURES.indexOf(name)]]));
      digests[name] = byTarget((target) => hash('sha256', programs[target]));
    }
  } finally {
    await compiler.close();
  }
  return digests;
}

test('a program has the same bytes whatever its worker has built before it', async () => {
  const modules = await compileAll(
    FEATURES.map((name) => programOf([name])),
    ['-O0'],
  );
  const [forwards, backwards] = await Promise.all(
    [FEATURES, FEATURES.toReversed()].map((names) => digestsInOrder(modules, names)),
  );
  expect(backwards).toEqual(forwards);
});
