import { createRequire } from 'node:module';

/** It takes several milliseconds to load, which a cached start spends while it waits for the service. */
export function loadCrypto(): typeof import('node:crypto') {
  return createRequire(import.meta.url)('node:crypto');
}

/** SHA-256 in hex. Web Crypto, which shared/digest.ts uses, takes longer still to load. */
export function digestOf(bytes: Uint8Array): string {
  return loadCrypto().createHash('sha256').update(bytes).digest('hex');
}
