// Gives the whole run one temporary folder, since test processes are ended before they can tidy up.
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup(): () => void {
  const folder = mkdtempSync(join(tmpdir(), 'ne-'));
  chmodSync(folder, 0o1777);
  process.env.TMPDIR = folder;
  // Saves each Node process that a test starts from stripping the same types again.
  process.env.NODE_COMPILE_CACHE = join(folder, 'code');
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
