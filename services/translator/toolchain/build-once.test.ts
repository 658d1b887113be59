import { mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { buildOnce } from './build-once.ts';

const cache = mkdtempSync(join(tmpdir(), 'ne-build-once-'));
vi.stubEnv('NE_CACHE_DIR', cache);
mkdirSync(join(cache, 'toolchain'));
afterAll(() => rmSync(cache, { recursive: true }));

function claimedByParent(name) {
  const folder = join(cache, 'toolchain', `${name}-1`);
  writeFileSync(`${folder}.claim`, String(process.ppid));
  return folder;
}

test('it waits for the part that another process is building', async () => {
  const [folder, build] = [claimedByParent('fresh'), vi.fn()];
  const waiting = buildOnce('fresh', '1', build);
  mkdirSync(folder);
  expect([await waiting, build.mock.calls]).toEqual([folder, []]);
});

test('it ignores an old claim, whoever has that id now', async () => {
  const [folder, build] = [claimedByParent('stale'), vi.fn()];
  utimesSync(`${folder}.claim`, 1, 1);
  expect([await buildOnce('stale', '1', build), build.mock.calls.length]).toEqual([folder, 1]);
});
