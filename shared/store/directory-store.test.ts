import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { DirectoryStore } from './directory-store.ts';
import { storeContract } from './store.suite.ts';

const parent = fs.mkdtempSync(join(tmpdir(), 'ne-store-'));
afterAll(() => fs.rmSync(parent, { recursive: true }));
const newDir = () => fs.mkdtempSync(join(parent, 'store-'));
const run = promisify(execFile);

const script = (dir, body) => [
  '--input-type=module',
  '-e',
  `import { DirectoryStore } from '${new URL('directory-store.ts', import.meta.url)}';
   import { ProcessLock } from '${new URL('process-lock.ts', import.meta.url)}';
   const dir = ${JSON.stringify(dir)}, store = new DirectoryStore(dir);
   ${body}`,
];

storeContract('DirectoryStore', () => new DirectoryStore(newDir()));

it('loses no conditional update between processes', async () => {
  const dir = newDir();
  const store = new DirectoryStore(dir);
  await store.put('count', Buffer.from('0'));
  const increments = `for (let done = 0; done < 100; ) {
    const object = await store.get('count');
    const next = Buffer.from(String(Number(Buffer.from(await object.bytes())) + 1));
    if (await store.put('count', next, { ifVersion: object.version })) done++;
  }`;
  const runs = await Promise.all([1, 2, 3].map(() => run(process.execPath, script(dir, increments))));
  expect(runs.map(({ stderr }) => stderr)).toEqual(['', '', '']);
  expect(Buffer.from(await (await store.get('count')).bytes()).toString()).toBe('300');
});

it('waits for a process that holds the lock, until it is killed', async () => {
  const dir = newDir();
  const hold = `await new ProcessLock(dir + '/lock').hold(() => {
    console.log('held');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60000);
  });`;
  const holder = spawn(process.execPath, script(dir, hold));
  await once(holder.stdout, 'data');
  const put = new DirectoryStore(dir).put('key', Buffer.from('x'));
  const early = await Promise.race([put, new Promise((resolve) => setTimeout(resolve, 200, 'waiting'))]);
  holder.kill('SIGKILL');
  expect(early).toBe('waiting');
  expect(await put).toBeDefined();
});

it('keeps the old object and no draft when a write does not fit', async () => {
  const dir = newDir();
  const store = new DirectoryStore(dir);
  await store.put('key', Buffer.from('old'));
  const overflow = `await store.put('key', new Uint8Array(2e6)).catch((error) => console.log(error.code));`;
  const limited = ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, ...script(dir, overflow)];
  expect((await run('sh', limited)).stdout).toBe('store_unavailable\n');
  expect((await store.head('key')).size).toBe(3);
  expect(fs.readdirSync(join(dir, 'drafts'))).toEqual([]);
});

it('gives a reader the version it opened', async () => {
  const store = new DirectoryStore(newDir());
  await store.put('key', Buffer.alloc(1e6, 1));
  const object = await store.get('key');
  await store.put('key', Buffer.alloc(1e6, 2));
  expect(Buffer.alloc(1e6, 1).equals(await object.bytes())).toBe(true);
});

it('clears old drafts and empty folders', async () => {
  const dir = newDir();
  const store = new DirectoryStore(dir);
  await store.put('a/b/c', Buffer.from('x'));
  await store.delete('a/b/c');
  for (const name of ['old', 'new']) fs.writeFileSync(join(dir, 'drafts', name), '');
  fs.utimesSync(join(dir, 'drafts/old'), 1, 1);
  new DirectoryStore(dir);
  expect(fs.readdirSync(join(dir, 'drafts'))).toEqual(['new']);
  expect(fs.readdirSync(join(dir, 'objects-v1'))).toEqual([]);
});
