import { expect, test } from 'vitest';
import { barText } from '#cli/terminal/progress';
import { announce } from '#translator/jobs/sweep';
import { as } from '../service/rig.ts';
import { about, archive, needs } from '../service/stand-in-compiler.ts';
import { servedRig } from '../web/served-rig.ts';
import { newUser } from './command.ts';

test('a package is built with its README, found, and shown with nothing that a terminal would obey', async () => {
  const rig = await servedRig();
  const user = newUser({ NE_URL: rig.url });
  user.write({
    ...about('description: "Reads \\e[31mPNG", license: MIT'),
    'png.ll': '; library\ndefine void @f() { ret void }',
    'README.md': '# png\n\n\tcode\x1b]0;title\x07\n',
  });
  await user.json(['build', 'png.ll', '-o', 'png_1.2.0.ne']);
  await user.json(['publish', 'png_1.2.0.ne']);
  expect((await user.ne(['search', 'READS', 'png'])).stdout).toBe('1 package\n  png  1.2.0  library  Reads PNG\n');
  expect((await user.ne(['info', 'png'])).stdout).toMatch(
    /^png@1.2.0: Reads .*licence +MIT.*ne-cloud install png@1.2.0/s,
  );
  expect((await user.ne(['info', 'png@1', '--readme'])).stdout).toBe('# png\n\n\tcode]0;title\n');
  expect(await user.ne(['info', 'png@2'])).toMatchObject({ code: 3, stderr: expect.stringContaining('No version') });
});

test('an operator refreshes every app after an upgrade, lists builds, and moves an owner’s packages', async () => {
  const rig = await servedRig({ NE_TOKENS: 'ops:ops-secret,ada:ada-secret', NE_ADMINS: 'ops' });
  const apps = {
    'a_1.0.0': archive('a'),
    'a_2.0.0': archive('a2'),
    'b_1.0.0': archive('b', needs('name: lib, major: 1')),
  };
  await rig.publish('lib_1.0.0.ne', archive('library'), as('ops-secret'));
  for (const [name, bytes] of Object.entries(apps)) await rig.publish(`${name}.ne`, bytes, as('ada-secret'));
  await rig.post('/package/lib/1.0.0/yank', undefined, as('ops-secret'));
  await rig.drained();
  rig.compiler.toolchain = 'toolchain-2';
  await announce(rig.context);

  const operator = newUser({ NE_URL: rig.url, NE_TOKEN: 'ops-secret' });
  const { code, stdout } = await operator.ne(['refresh', '--all']);
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/b@1.0.0 +failed .*lib.*\n3 app versions: 2 refreshed, 1 failed\n$/),
  ]);
  await rig.drained();
  const { builds } = await operator.json(['builds', '--owner', 'ada']);
  expect(builds.map(({ toolchain }) => toolchain.at(-1)).join('')).toBe('22111');
  const { versions } = await rig.json('/package/a');
  expect(versions.map(({ build }) => build).sort()).toEqual(
    builds
      .slice(0, 2)
      .map(({ hash }) => hash)
      .sort(),
  );

  expect(await operator.json(['transfer', '--from', 'ada', '--to', 'ops'])).toEqual({
    owner: 'ops',
    packages: ['a', 'b'],
  });
  expect((await rig.json('/package/b')).owner).toBe('ops');
  await rig.store.put('packages/a', Buffer.from('damaged'));
  expect(await operator.ne(['transfer', '--from', 'ops', '--to', 'ada'])).toMatchObject({
    code: 5,
    stdout: 'b now belongs to ada\nlib now belongs to ada\n',
    stderr: expect.stringContaining('packages/a cannot be read'),
  });
  expect(barText('Refreshing', 1, 4)).toBe('Refreshing [######------------------] 1/4');
});
