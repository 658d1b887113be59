import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newUser } from './command.ts';

test.each(['c', 'c++', 'rust'])('the %s project of `init` builds as it says, and runs', async (language) => {
  const user = newUser();
  const { stdout } = await user.ne(['init', 'greet', '--language', language]);
  const cwd = join(user.folder, 'greet');
  const greeting = { code: 0, stdout: 'Hello, world!\n' };
  expect(await user.ne(['run', '.'], { cwd })).toMatchObject(greeting);
  await user.json(/ne-cloud (build.*) &&/.exec(stdout)[1].split(' '), { cwd });
  expect(await user.ne(['run', '--local', 'greet_1.0.0.ne'], { cwd })).toMatchObject(greeting);
});
