// Types the tutorial into one shell, against a service of its own.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cacheDir, projectRoot } from '#translator/model/locations';
import { fetchDebianSource } from '#translator/toolchain/debian-source';
import { COMMAND, newUser } from '../cli/command.ts';
import { PROJECTS } from '../projects/projects.ts';
import { runCommand } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { startService } from '../support/service.ts';

const STEP = /^Save this as `([^`]+)`:\n\n```c\n(.*?)^```|^```console\n(.*?)^```/gms;
/** The two that show a failure. */
const FAILING = /run (main.c note.txt|--debug)/;

function stepsOf(text) {
  return [...text.matchAll(STEP)].flatMap(([, file, contents, session]) =>
    file
      ? [{ command: `cat > ${file} <<'END'\n${contents}END`, shown: '' }]
      : session
          .split(/^\$ /m)
          .slice(1)
          .map((step) => ({ command: step.slice(0, step.indexOf('\n')), shown: step.slice(step.indexOf('\n') + 1) })),
  );
}

const patternOf = (shown) => new RegExp(`^${shown.trim().split('…').map(RegExp.escape).join('.*')}$`, 's');

test('each command of the tutorial prints what it shows', async () => {
  const service = await startService();
  onTestFinished(() => service.close());
  const user = newUser({ NE_URL: service.url, NE_LINKER_IDLE_SECONDS: '1' });
  const tarball = await fetchDebianSource(PROJECTS.bzip2.source, join(cacheDir(), 'downloads'));
  copyFileSync(tarball, join(user.folder, 'bzip2-1.0.8.tar.gz'));
  const bin = scratchFolder();
  writeFileSync(join(bin, 'ne-cloud'), `#!/bin/sh\nexec '${COMMAND.join("' '")}' "$@"\n`, { mode: 0o755 });

  const steps = stepsOf(readFileSync(join(projectRoot, 'docs/tutorial.md'), 'utf8'));
  const script = ['exec 2>&1', ...steps.map(({ command }) => `${command}\necho "@@ $?"`)]
    .join('\n')
    .replaceAll('localhost:8787', service.url)
    .replace('/x86-64 ', `/${process.arch} `);
  const env = { ...user.env, PATH: `${bin}:${user.env.PATH}` };
  const { stdout } = await runCommand(['bash', '-c', script], { cwd: user.folder, env, timeoutSeconds: 170 });

  const printed = [...stdout.matchAll(/(.*?)@@ (\d+)\n/gs)];
  expect(steps.length).toBeGreaterThan(30);
  expect(printed.map(([, text, code], at) => [steps[at].command, code !== '0', text.trim()])).toEqual(
    steps.map(({ command, shown }) => [command, FAILING.test(command), expect.stringMatching(patternOf(shown))]),
  );
});
