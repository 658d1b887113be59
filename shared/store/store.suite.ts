import { randomBytes, randomUUID } from 'node:crypto';
import { beforeEach, describe, expect, it } from 'vitest';
import type { Store } from './store.ts';

const encode = (text) => new TextEncoder().encode(text);
const drain = async (object) => Buffer.from(await new Response(object.stream()).arrayBuffer());

/** What every store must do. Each test has its own prefix, so the store may be shared. */
export function storeContract(name: string, open: () => Store) {
  describe(`${name} keeps the store contract`, () => {
    let store: Store;
    let root: string;
    let key: string;
    const text = async (key) => new TextDecoder().decode(await (await store.get(key)).bytes());
    const keys = async (prefix) =>
      (await Array.fromAsync(store.list(root + prefix))).map(({ key }) => key.slice(root.length));

    beforeEach(() => {
      store = open();
      root = `${randomUUID()}/`;
      key = `${root}object`;
    });

    it('treats a missing key as no error', async () => {
      expect(await store.get(key)).toBeUndefined();
      expect(await store.get(key, { first: 0, last: 1 })).toBeUndefined();
      expect(await store.head(key)).toBeUndefined();
      await store.delete(key);
      expect(await keys('')).toEqual([]);
    });

    it.each([0, 1, 70_000, 3_000_001])('returns %i bytes unchanged, whole or streamed', async (size) => {
      const bytes = randomBytes(size);
      const version = await store.put(key, bytes);
      const object = await store.get(key);
      expect(object).toMatchObject({ key, size, version });
      expect(Math.abs(object.modified.getTime() - Date.now())).toBeLessThan(120_000);
      expect(bytes.equals(await object.bytes())).toBe(true);
      expect(bytes.equals(await drain(await store.get(key)))).toBe(true);
      expect(await store.head(key)).toMatchObject({ key, size, version });
    });

    it('stores just the bytes of a view, and keeps its own copy', async () => {
      const buffer = encode('abcdef');
      await store.put(key, buffer.subarray(2, 4));
      buffer.fill(0);
      (await (await store.get(key)).bytes()).fill(0);
      expect(await text(key)).toBe('cd');
    });

    it('reads a range, and still gives the whole size', async () => {
      const bytes = randomBytes(700_000);
      await store.put(key, bytes);
      for (const [first, last] of [
        [0, 0],
        [5, 9],
        [699_999, 699_999],
        [1, 600_000],
        [0, 699_999],
      ]) {
        const object = await store.get(key, { first, last });
        expect(object.size).toBe(bytes.length);
        expect(bytes.subarray(first, last + 1).equals(await object.bytes())).toBe(true);
        expect(bytes.subarray(first, last + 1).equals(await drain(await store.get(key, { first, last })))).toBe(true);
      }
    });

    it('goes on working after many cancelled downloads', async () => {
      await store.put(key, randomBytes(600_000));
      for (let count = 0; count < 60; count++) await (await store.get(key)).stream().cancel();
      expect((await drain(await store.get(key))).length).toBe(600_000);
    });

    it('writes only if absent', async () => {
      expect(await store.put(key, encode('first'), { ifAbsent: true })).toBeDefined();
      expect(await store.put(key, encode('second'), { ifAbsent: true })).toBeUndefined();
      expect(await text(key)).toBe('first');
      await store.delete(key);
      expect(await store.put(key, encode('third'), { ifAbsent: true })).toBeDefined();
    });

    it('writes only over the version named', async () => {
      const first = await store.put(key, encode('one'));
      const second = await store.put(key, encode('two'), { ifVersion: first });
      expect(second).toBeDefined();
      expect(await store.put(key, encode('six'), { ifVersion: first })).toBeUndefined();
      expect(await text(key)).toBe('two');
      await store.delete(key);
      expect(await store.put(key, encode('ten'), { ifVersion: second })).toBeUndefined();
      expect(await store.head(key)).toBeUndefined();
    });

    it('never repeats a version for other bytes', async () => {
      const versions = new Set();
      for (let count = 10; count < 50; count++) versions.add(await store.put(key, encode(String(count))));
      expect(versions.size).toBe(40);
    });

    it('gives a race one winner', async () => {
      const race = async (round, condition) => {
        const entries = Array.from({ length: 8 }, (_, index) => `${round} ${index}`);
        const versions = await Promise.all(entries.map((entry) => store.put(key, encode(entry), condition)));
        expect(versions.filter(Boolean)).toHaveLength(1);
        expect(await text(key)).toBe(entries[versions.findIndex(Boolean)]);
        return versions.find(Boolean);
      };
      await race('replace', { ifVersion: await race('create', { ifAbsent: true }) });
    });

    it('lists by any prefix in key order, where a key may also be a prefix', async () => {
      const sorted = ['B', 'a', 'a+1', 'a-b', 'a.b/c', 'a/b', 'a/b/c', 'a0', 'a_', 'ab'];
      for (const name of sorted.toReversed()) await store.put(root + name, encode(name));
      expect(await keys('')).toEqual(sorted);
      expect(await keys('a/')).toEqual(['a/b', 'a/b/c']);
      expect(await keys('a+')).toEqual(['a+1']);
      expect(await keys('c/')).toEqual([]);
      const later = await Array.fromAsync(store.list(root, `${root}a/b`));
      expect(later.map(({ key }) => key.slice(root.length))).toEqual(['a/b/c', 'a0', 'a_', 'ab']);
      expect(await Array.fromAsync(store.list(`${root}a/b/`))).toMatchObject([{ size: 5, modified: expect.any(Date) }]);
      await store.delete(`${root}a/b`);
      expect([await text(`${root}a`), await text(`${root}a/b/c`), await text(`${root}a+1`)]).toEqual([
        'a',
        'a/b/c',
        'a+1',
      ]);
    });

    it('lists past one page', async () => {
      const names = Array.from({ length: 1005 }, (_, index) => String(index).padStart(4, '0'));
      for (let start = 0; start < names.length; start += 25) {
        await Promise.all(names.slice(start, start + 25).map((name) => store.put(root + name, encode('x'))));
      }
      expect(await keys('')).toEqual(names);
    });

    it.each(['', '../x', 'a/../b', '/a', 'a/', 'a b', 'a@/b', 'a?b', 'x'.repeat(251)])(
      'refuses key %#',
      async (bad) => {
        await expect(store.put(bad, encode('x'))).rejects.toMatchObject({ code: 'invalid_key' });
        await expect(store.get(bad)).rejects.toMatchObject({ code: 'invalid_key' });
        await expect(store.delete(bad)).rejects.toMatchObject({ code: 'invalid_key' });
      },
    );
  });
}
