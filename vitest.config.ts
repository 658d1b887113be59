import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['**/*.test.ts'],
    exclude: ['**/node_modules/**', 'dist/**'],
    // Generous on purpose: a time-out here catches a hang. Speed is the benchmarks' business.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // One more than the cores, since many tests spend their time waiting for a process.
    maxWorkers: availableParallelism() + 1,
    globalSetup: ['tests/support/temporary-folder.ts'],
    env: {
      AWS_EC2_METADATA_DISABLED: 'true',
      WRANGLER_SEND_METRICS: 'false',
      WRANGLER_HIDE_BANNER: 'true',
      CLOUDFLARE_CF_FETCH_ENABLED: 'false',
      CDK_DISABLE_CLI_TELEMETRY: 'true',
    },
  },
});
