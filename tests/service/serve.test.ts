import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, it, onTestFinished } from 'vitest';
import { writeZip } from '#shared/format/zip/write-zip';
import { forEachTarget } from '#shared/targets';
import { projectRoot } from '#translator/model/locations';
import { toBitcode } from '../support/clang.ts';
import { onAllTargets, run, runCommand } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch-folder.ts';
import { digest } from './rig.ts';

const MAIN = join(projectRoot, 'services/api/node/main.ts');
const hello = writeZip([await toBitcode(join(projectRoot, 'examples/main.c'))]);
const hash = digest(hello);

async function startMain(env = {}) {
  const child = spawn(process.execPath, [MAIN], {
    env: { ...process.env, PORT: '0', NE_DATA_DIR: scratchFolder(), ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exit = once(child, 'exit');
  const stop = (signal) => {
    child.kill(signal);
    return exit;
  };
  onTestFinished(() => stop('SIGTERM'));
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => line.includes('is ready at') && resolve(line.split(' ').at(-1)));
    exit.then(() => reject(new Error('The service did not start')));
  });
  return { url, stop };
}

function curlIn(files) {
  const cwd = scratchFolder();
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(cwd, name), bytes);
  const curl = (...args) => runCommand(['curl', '-sS', ...args], { cwd });
  return {
    curl,
    json: async (...args) => JSON.parse((await curl(...args)).stdout),
    read: (name) => readFileSync(join(cwd, name)),
  };
}

it('takes the quick start from curl to programs that run, and stops cleanly', async () => {
  const { url, stop } = await startMain();
  const { curl, json, read } = curlIn({ 'main.ne': hello });
  expect(await json('-F', 'app=@main.ne', `${url}/upload`)).toMatchObject({ hash });
  const outputs = await forEachTarget(async (target) => {
    await curl('--compressed', '-fo', target, `${url}/artifact/${hash}/${target}`);
    return (await run(target, read(target))).stdout.trim();
  });
  expect(outputs).toEqual(onAllTargets('Hello world!'));

  await curl('-r', '0-99', '-fo', 'resumed', `${url}/artifact/${hash}/wasm`);
  await curl('-C', '-', '-fo', 'resumed', `${url}/artifact/${hash}/wasm`);
  expect(digest(read('resumed'))).toBe(digest(read('wasm')));
  expect(await json('--data-binary', '@main.ne', url)).toMatchObject({ hash, status: 'ready', attempts: 1 });
  expect(await json(`${url}/health`)).toMatchObject({ status: 'ok' });

  // By now the server sends it from memory, as the route would, which a query still reaches.
  const wasm = `${url}/artifact/${hash}/wasm`;
  const headersOf = async (...args) => (await curl('-D-', '-o', 'again', ...args)).stdout.replace(/^date:.*/im, '');
  for (const flags of [[], ['--compressed']]) {
    expect(await headersOf(...flags, wasm)).toBe(await headersOf(...flags, `${wasm}?routed`));
  }
  expect(await headersOf('-H', `If-None-Match: "${digest(read('wasm'))}"`, wasm)).toContain(' 304 ');
  await curl('-X', 'DELETE', `${url}/build/${hash}`);
  expect(await headersOf(wasm)).toContain(' 410 ');
  expect(await stop('SIGINT')).toEqual([0, null]);
});

it('answers curl’s mistakes and oversized bodies over a real socket', async () => {
  const { url } = await startMain({ NE_RUN_TRANSLATOR: 'false', NE_MAX_UPLOAD_BYTES: '100000' });
  const { json } = curlIn({ 'main.ne': hello, 'large.ne': new Uint8Array(5_000_000) });
  for (const [code, ...args] of [
    ['mangled_body', '-d', '@main.ne'],
    ['wrong_form_field', '-F', 'file=@main.ne'],
    ['wrong_form_field', '-F', 'app=main.ne'],
    ['invalid_multipart', '-H', 'Content-Type: multipart/form-data', '--data-binary', '@main.ne'],
    ['missing_upload', '-X', 'POST'],
    ['upload_too_large', '-F', 'app=@large.ne'],
    ['upload_too_large', '-H', 'Transfer-Encoding: chunked', '--data-binary', '@large.ne'],
    ['cross_site_request', '-H', 'Host: example.com', '-F', 'app=@main.ne'],
  ]) {
    expect(await json(...args, `${url}/upload`), args.join(' ')).toMatchObject({ code });
  }
});

it('finishes after a restart what it had accepted when it was killed', async () => {
  const env = { NE_DATA_DIR: scratchFolder(), NE_LEASE_SECONDS: '3600', NE_RESEND_SECONDS: '3600' };
  const first = await startMain(env);
  expect((await fetch(`${first.url}/upload`, { method: 'POST', body: hello })).status).toBe(202);
  await first.stop('SIGKILL');
  const { url } = await startMain(env);
  expect(await (await fetch(`${url}/build/${hash}?wait=120`)).json()).toMatchObject({ status: 'ready' });
});

it('says why it cannot start', async () => {
  const env = { NE_RUN_TRANSLATOR: 'false', NE_DATA_DIR: scratchFolder() };
  const { url } = await startMain(env);
  for (const [PORT, words] of [
    ['http', 'PORT must be a whole number'],
    [new URL(url).port, 'the port is in use'],
  ]) {
    const outcome = await runCommand([process.execPath, MAIN], { env: { ...env, PORT } });
    expect(outcome).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
  }
});
