// One random program from Csmith: its checksum on each target, against a native build's.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runTool } from '#translator/toolchain/run-tool';
import { toBitcode } from '../support/clang.ts';
import { type Outcome, runAll, runCommand, translate } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { TARGETS } from '../support/targets.ts';
import { finishNatively } from '../support/third-party.ts';

export type Level = '-O0' | '-O2';

export type Verdict =
  | { kind: 'same'; checksum: string }
  /** Csmith does not promise that a program ends. */
  | { kind: 'endless' }
  | { kind: 'different'; details: string };

/** One second of processor time, so that a busy machine replaces no more seeds than an idle one. */
const WITH_TIME_LIMIT = ['sh', '-c', 'ulimit -t 1 && exec "$0"'];
/** An endless loop is killed at the limit, or crashes because the optimiser assumed that it ends (as seed 306 does). */
const FIRST_SIGNAL_CODE = 129;

export async function checkSeed(seed: number, level: Level): Promise<Verdict> {
  const folder = scratchFolder();
  const [source, bitcode, native] = [join(folder, 'main.c'), join(folder, 'main.bc'), join(folder, 'native')];
  // In its own folder, because Csmith leaves a file in the one that it runs in.
  await runTool('csmith', ['--seed', String(seed), '--output', source], folder);
  const module = await toBitcode(source, [level, '-w', '-I/usr/include/csmith']);
  writeFileSync(bitcode, module.bytes);
  await finishNatively([bitcode], level, native);

  const expected = await runCommand([...WITH_TIME_LIMIT, native]);
  // With the loop gone, it may also run on into other code and leave without a word (as seed 1002 does).
  if (expected.code >= FIRST_SIGNAL_CODE || expected.stdout + expected.stderr === '') return { kind: 'endless' };
  const checksum = /^checksum = (\w+)\n$/.exec(expected.stdout)?.[1];
  if (expected.code !== 0 || !checksum) return { kind: 'different', details: `native: ${describe(expected)}` };

  const programs = await translate([module], { libc: true }).catch((error: Error) => error);
  if (programs instanceof Error) return { kind: 'different', details: `not translated: ${programs.message}` };
  const outcomes = await runAll(programs);
  const wrong = TARGETS.filter((target) => describe(outcomes[target]) !== describe(expected));
  if (wrong.length === 0) return { kind: 'same', checksum };
  const lines = wrong.map((target) => `${target}: ${describe(outcomes[target])}`);
  return { kind: 'different', details: [`native: ${describe(expected)}`, ...lines].join('\n') };
}

function describe({ code, stdout, stderr }: Outcome): string {
  return `exit code ${code}, ${JSON.stringify(stdout + stderr)}`;
}
