import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** Each of these files has a process to itself: it mocks a module, or starts servers or workers of its own. */
const ISOLATED = [
  'tests/faults/*.test.ts',
  'tests/service/serve.test.ts',
  'tests/cxx/waiting.test.ts',
  'services/translator/compiler/{compile-program,start-compiler}.test.ts',
  'services/translator/toolchain/musl/*.test.ts',
];

/** What `npm run test:quick` runs: the units, the API on a stand-in compiler, and a few programs on every target. */
const QUICK = [
  '{cli,edge,services,shared}/**/*.test.ts',
  'tests/{compatibility,lint,service}/*.test.ts',
  'tests/translation/hello-world.test.ts',
];

/** What `npm run test:slow` runs, and `npm test` has no time for: large programs, long waits, and the measuring tools. */
const SLOW = [
  'tests/abi/{every-compiler,float-operations}.test.ts',
  'tests/cxx/*.suite.ts',
  'tests/windows/with-libc.test.ts',
  'tests/threads/stress.test.ts',
  'tests/{hunt/hunt,manual/tutorial,projects/projects}.test.ts',
  'tests/{debugging/command,plug-ins/built}.test.ts',
  'tests/faults/{embedded-service,outages,polling-translator,spreading}.test.ts',
  'tests/{cli/installed,cli/starters,cli/thin-clients,runtime/language-support,web/run,x86/older-clang}.test.ts',
  'tests/{real-programs/sqlite,rust/rust,sockets/rust,translation/stb,csmith/csmith,web/accessibility}.test.ts',
  'tests/{cli/registry,web/files}.test.ts',
  'load-tests/{bench/bench,load/load}.test.ts',
];

const NEVER = ['**/node_modules/**', 'dist/**', ...SLOW];

export const COMMON = {
  setupFiles: ['tests/support/after-each-file.ts'],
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
};

export default defineConfig({
  test: {
    ...COMMON,
    // Files that are not isolated share a process, and with it the loaded modules and one warm compiler.
    projects: process.env.NE_TEST_SLOW
      ? [{ extends: true, test: { name: 'slow', include: SLOW } }]
      : [
          { extends: true, test: { name: 'isolated', include: ISOLATED, exclude: NEVER } },
          { extends: true, test: { name: 'quick', isolate: false, include: QUICK, exclude: [...NEVER, ...ISOLATED] } },
          {
            extends: true,
            test: {
              name: 'programs',
              isolate: false,
              include: ['**/*.test.ts'],
              exclude: [...NEVER, ...ISOLATED, ...QUICK],
            },
          },
        ],
  },
});
