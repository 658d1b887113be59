import type { Backend } from '#shared/builds/backend';
import type { TranslatorStatus } from '#shared/builds/translator-status';
import type { PackageSearch } from '#shared/packages/package-search';
import type { BuildCache } from './build-cache.ts';
import type { BlobServer, BlobSource } from './downloads/blob-server.ts';
import type { Quotas } from './quotas.ts';

export interface ApiOptions extends Backend {
  /** Only this machine can reach the API, so it takes writes with no token while none is set. */
  loopback?: boolean;
  /** The translator in this process. Without one, the status record in the store is read. */
  translator?: () => TranslatorStatus;
  blobSource?: BlobSource;
  /** Told how much of an upload the current request holds, once it is unpacked, and 0 once it is stored. */
  onUploadHeld?: (bytes: number) => void;
  /**
   * Makes each download's reply, which nothing rebuilds afterwards. A Worker adds `encodeBody: 'manual'` here. The
   * headers always give Content-Length, and a stream that meets damage fails rather than ends.
   */
  downloadResponse?: (body: BodyInit | null, init: { status: number; headers: Record<string, string> }) => Response;
}

/** What routes work with. Between requests it keeps only settled values, as a Worker requires. */
export interface Api extends ApiOptions {
  builds: BuildCache;
  blobs: BlobServer;
  quotas: Quotas;
  search: PackageSearch;
  /** The last write met an outage. A full disk still reads, so only a write can show that it has passed. */
  writeFailed: boolean;
}
