import { outage } from '../errors/outage.ts';
import { within } from '../within.ts';
import type { StoredObject } from './store.ts';

/** A reply's body, which fails, by default as an outage, if it stalls for `patienceMs` or is not `length` bytes long. */
export function checkedBody(
  source: ReadableStream<Uint8Array>,
  length: number,
  patienceMs: number,
  explain = (cause: unknown): Error => outage('store', cause),
): Pick<StoredObject, 'stream' | 'bytes'> {
  const reader = source.getReader();
  let received = 0;

  async function nextChunk(): Promise<Uint8Array | undefined> {
    try {
      const { value } = await within(patienceMs, reader.read());
      received += value?.length ?? 0;
      if (value ? received <= length : received === length) return value;
      throw Object.assign(new Error(`Expected ${length} bytes and got ${received}.`), { name: 'IncompleteBody' });
    } catch (error) {
      reader.cancel().catch(() => undefined);
      throw explain(error);
    }
  }

  return {
    async bytes() {
      const bytes = new Uint8Array(length);
      for (let chunk = await nextChunk(); chunk; chunk = await nextChunk()) bytes.set(chunk, received - chunk.length);
      return bytes;
    },
    stream: () =>
      new ReadableStream({
        async pull(controller): Promise<void> {
          const chunk = await nextChunk();
          if (chunk) controller.enqueue(chunk);
          else controller.close();
        },
        cancel: () => reader.cancel().catch(() => undefined),
      }),
  };
}
