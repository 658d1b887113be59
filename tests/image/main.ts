import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startVitest } from 'vitest/node';
import { requirePackages } from '../support/require-packages.ts';
import { buildImage } from './build-image.ts';

if (process.getuid?.() !== 0) throw new Error('Building and mounting the image needs root.');
requirePackages(['buildah', 'mmdebstrap', 'qemu-user']);

const dir = mkdtempSync(join(tmpdir(), 'ne-image-'));
try {
  const env = { IMAGE: JSON.stringify(buildImage(dir)) };
  // Vitest sets the exit code.
  const vitest = await startVitest('test', [], { include: ['tests/image/image.suite.ts'], env, watch: false });
  await vitest.close();
} finally {
  rmSync(dir, { recursive: true, force: true });
}
