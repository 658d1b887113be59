import type { StoredObject, VersionedInfo } from './store.ts';

/** An object whose body is already in memory. */
export function heldObject(info: VersionedInfo, body: Uint8Array): StoredObject {
  return {
    ...info,
    bytes: async () => body,
    stream: () =>
      new ReadableStream({
        start(controller): void {
          if (body.length > 0) controller.enqueue(body);
          controller.close();
        },
      }),
  };
}
