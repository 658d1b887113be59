/**
 * Whether the process that wrote its id on a lease or a claim may still be at work. One that cannot be signalled is
 * another user's, and lives. This process's own id counts as an earlier one's, as in a restarted container.
 */
export function isAnotherLiveProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
