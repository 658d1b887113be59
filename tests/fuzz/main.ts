// Uploads mutated archives, manifests and modules to a service of its own, and fails on a 500, a hang or a lost build.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { compileSeeds, type FuzzCase, fullApp, LIBRARY_FILE, makeCase, type Seeds } from './cases.ts';
import { checkCase } from './check-case.ts';
import { Random } from './mutate.ts';
import { zipOf } from './raw-zip.ts';

const LANES = 3;
const MOST_FAILURES = 10;

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a positive number.');
  return Number(text);
}

const { seconds, seed } = new Command('npm run test:fuzz --')
  .option('--seconds <number>', 'how long to keep sending cases', positive, 600)
  .option('--seed <text>', 'the same seed gives the same cases', '1')
  .parse()
  .opts<{ seconds: number; seed: string }>();

/** Mutations of inputs that are refused anyway would test nothing. */
async function checkSeeds(url: string, { bitcode, text, library }: Seeds): Promise<void> {
  const apps = [
    ...bitcode.map((bytes) => zipOf(fullApp(bytes, library))),
    ...text.map((source) => zipOf({ 'main.ll': source })),
  ];
  const endings = [await checkCase(url, { kind: 'seed', route: '/package', body: library }, LIBRARY_FILE)];
  for (const body of apps) endings.push(await checkCase(url, { kind: 'seed', route: '/upload', body }));
  if (endings.some((ending) => ending !== 'ready'))
    throw new Error(`The seeds do not all build: ${endings.join(', ')}`);
}

function keep({ kind, route, body }: FuzzCase, index: number, error: unknown): void {
  const file = join(mkdtempSync(join(tmpdir(), 'ne-fuzz-')), `case-${index}.${route === '/package' ? 'tgz' : 'ne'}`);
  writeFileSync(file, body);
  console.error(`Case ${index} of seed ${seed} (${kind}, sent to ${route}) is kept as ${file}\n  ${error}`);
}

async function fuzz(url: string, seeds: Seeds): Promise<number> {
  const deadline = Date.now() + seconds * 1000;
  const endings = new Map<string, number>();
  let sent = 0;
  let failed = 0;
  const lane = async (): Promise<void> => {
    while (Date.now() < deadline && failed < MOST_FAILURES) {
      const index = sent++;
      const fuzzCase = makeCase(seeds, new Random(`${seed}:${index}`));
      try {
        const ending = await checkCase(url, fuzzCase);
        endings.set(ending, (endings.get(ending) ?? 0) + 1);
      } catch (error) {
        failed++;
        keep(fuzzCase, index, error);
      }
    }
  };
  const progress = setInterval(() => console.log(`${sent} cases sent`), 30_000);
  await Promise.all(Array.from({ length: LANES }, lane));
  clearInterval(progress);
  console.table(
    Object.fromEntries([...endings].sort(([, a], [, b]) => b - a).map(([ending, cases]) => [ending, { cases }])),
  );
  console.log(`${sent - failed} passed, ${failed} failed`);
  return failed;
}

// None of the caller's settings may point it at a real store, or ask for a token.
const env = Object.entries(process.env).filter(([name]) => !/^(NE_(?!CACHE_DIR$|LLVM_DIR$)|AWS_|HOST$)/.test(name));
const service = fork(join(import.meta.dirname, 'service-process.ts'), { env: Object.fromEntries(env) });
const exited = once(service, 'exit');
try {
  const [url] = await Promise.race([once(service, 'message'), exited]);
  if (typeof url !== 'string') throw new Error('The service did not start.');
  const seeds = await compileSeeds();
  await checkSeeds(url, seeds);
  if ((await fuzz(url, seeds)) > 0) process.exitCode = 1;
} finally {
  if (service.connected) service.disconnect();
  setTimeout(() => service.kill('SIGKILL'), 30_000).unref();
  await exited;
}
