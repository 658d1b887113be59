import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { hostTarget } from '#cli/run/choose-program';
import { zoneGrant } from '#cli/run/zone-grant';
import { c, toBitcode } from '../support/clang.ts';
import { onAllTargets, type Programs, run, runAll, translate } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { byTarget, UNIX_TARGETS } from '../support/targets.ts';

const IN_PARIS = { code: 0, stdout: '2024-07-03 11:46:40 CEST\n', stderr: '' };
const WARNED = {
  code: 0,
  stdout: expect.stringContaining('09:46:40'),
  stderr: expect.stringContaining('cannot read the time zone'),
};

describe('a program with no permission', () => {
  let programs: Programs;
  beforeAll(async () => {
    const source = join(import.meta.dirname, 'programs/local_time.c');
    programs = await translate([await toBitcode(source, ['-O2'])], { libc: true, filesystem: false });
  });

  test("reads the system's zones", async () => {
    expect(await runAll(programs, { env: { TZ: 'Europe/Paris' } })).toEqual(
      byTarget((target) => (UNIX_TARGETS.includes(target) ? IN_PARIS : WARNED)),
    );
  });

  test("reads no file of the user's, and says so", async () => {
    const copy = join(scratchFolder(), 'Paris');
    copyFileSync('/usr/share/zoneinfo/Europe/Paris', copy);
    expect(await runAll(programs, { env: { TZ: `../../..${copy}` } })).toEqual(onAllTargets(WARNED));
  });

  test('warns on a Wasm host that shows it no zones, unless it needs none', async () => {
    const inZone = (TZ) => run('wasm', programs.wasm, { env: { TZ }, preopens: {} });
    expect(await inZone('Europe/Paris')).toEqual(WARNED);
    expect(await inZone('CET-1CEST,M3.5.0,M10.5.0/3')).toEqual(IN_PARIS);
    expect(await inZone('Etc/UTC')).toEqual({ code: 0, stdout: '2024-07-03 09:46:40 UTC\n', stderr: '' });
  });

  test('is given the zones by `run`, to read, where any other program is not', async () => {
    const path = join(scratchFolder(), 'program.wasm');
    writeFileSync(path, programs.wasm);
    const [{ guest, host, writable }] = zoneGrant(path).preopens;
    expect(writable).toBe(false);
    const options = { env: { NE_LOCAL_ZONE: 'Europe/Paris' }, preopens: { [guest]: host } };
    expect(await run('wasm', programs.wasm, options)).toEqual(IN_PARIS);
    expect(zoneGrant(join(import.meta.dirname, 'programs/local_time.c'))).toBeUndefined();
  });
});

test('a program that can change modes reads its zone, but opens no zone file that its user owns', async () => {
  const source = c(`#define main show_time
    #include "${join(import.meta.dirname, 'programs/local_time.c')}"
    #undef main
    #include <stdlib.h>
    #include <sys/stat.h>
    int main(void) { chmod("absent", 0); show_time(); setenv("TZ", "Asia/Tokyo", 1); show_time(); }`);
  const programs = await translate([await toBitcode(source)], { libc: true });
  const { stdout, stderr } = await run(hostTarget(), programs[hostTarget()], {
    env: { TZ: 'Europe/Paris', NE_SANDBOX: 'require' },
  });
  const isRoot = process.getuid() === 0;
  expect(stdout).toMatch(isRoot ? /11:46:40 CEST\n.* 09:46:40/ : /11:46:40 CEST\n.* 18:46:40 JST/);
  expect(stderr.includes('cannot read the time zone Asia/Tokyo')).toBe(isRoot);
});
