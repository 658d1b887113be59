import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isAnotherLiveProcess } from './live-process.ts';

test('the parent counts, but neither this process nor one that has ended', () => {
  expect([process.ppid, process.pid, spawnSync('true').pid].map(isAnotherLiveProcess)).toEqual([true, false, false]);
});

test('another user’s process counts', () => {
  const kill = vi.spyOn(process, 'kill').mockThrow(Object.assign(new Error(), { code: 'EPERM' }));
  onTestFinished(() => kill.mockRestore());
  expect(isAnotherLiveProcess(process.ppid)).toBe(true);
});
