import { sha256 } from '../digest.ts';
import { NeError } from '../errors/ne-error.ts';
import type { Store } from '../store/store.ts';
import { sourceKey } from './store-layout.ts';

/** A stored `.ne`, checked against its digest. `label` is what an error calls it. */
export async function readSource(store: Store, digest: string, label: string): Promise<Uint8Array> {
  const bytes = await (await store.get(sourceKey(digest)))?.bytes();
  if (bytes && (await sha256(bytes)) === digest) return bytes;
  throw new NeError('source_damaged', `The stored copy of ${label} is ${bytes ? 'damaged' : 'missing'}.`);
}
