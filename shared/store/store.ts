export interface ObjectInfo {
  key: string;
  /** Of the whole object, even when a range was asked for. */
  size: number;
  modified: Date;
}

export interface VersionedInfo extends ObjectInfo {
  /** Opaque; differs whenever the bytes do. */
  version: string;
}

/** Read it once, by either member, or cancel the stream. */
export interface StoredObject extends VersionedInfo {
  stream(): ReadableStream<Uint8Array>;
  bytes(): Promise<Uint8Array>;
}

/** Both ends are included, as in HTTP, and lie inside the object. */
export interface ByteRange {
  first: number;
  last: number;
}

export type PutCondition = { ifAbsent: true } | { ifVersion: string };

/**
 * The service's only state. A put is atomic and durable, and is seen at once by every process. A store that cannot
 * answer (down, slow, full) throws `store_unavailable`. Keys are `/`-separated words of `A-Za-z0-9._+-`.
 */
export interface Store {
  get(key: string, range?: ByteRange): Promise<StoredObject | undefined>;
  head(key: string): Promise<VersionedInfo | undefined>;
  /** Returns the new version, or undefined if the condition did not hold. */
  put(key: string, bytes: Uint8Array, condition?: PutCondition): Promise<string | undefined>;
  /** A missing key is no error. */
  delete(key: string): Promise<void>;
  /** In key order. With `after`, only the keys that come after that text. */
  list(prefix: string, after?: string): AsyncIterable<ObjectInfo>;
}
