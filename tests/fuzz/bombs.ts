import { constants, crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { type RawEntry, rawZip, zipOf } from './raw-zip.ts';

const MiB = 1024 * 1024;
const MODULE: RawEntry = { name: 'main.ll', contents: 'declare void @f()\n' };

const ONE_MIB = Buffer.alloc(MiB);
const PACKED_MIB = deflateRawSync(ONE_MIB, { finishFlush: constants.Z_FULL_FLUSH });
const LAST_BLOCK = Buffer.from([3, 0]);

function packedZeros(mebibytes: number): Buffer {
  return Buffer.concat([...Array(mebibytes).fill(PACKED_MIB), LAST_BLOCK]);
}

/** An honest entry of zeros, made without holding them. */
export function zeros(name: string, mebibytes: number): RawEntry {
  let crc = 0;
  for (let count = 0; count < mebibytes; count++) crc = crc32(ONE_MIB, crc);
  return { name, packed: packedZeros(mebibytes), size: mebibytes * MiB, crc };
}

export function nest(depth: number): Buffer {
  if (depth === 0) return rawZip([MODULE]);
  return rawZip([{ name: 'inner.ne', contents: nest(depth - 1) }]);
}

function many(count: number, entry: (index: number) => RawEntry): RawEntry[] {
  return Array.from({ length: count }, (_, index) => entry(index));
}

function fanOut(depth: number): Buffer {
  const contents = depth === 0 ? rawZip([MODULE]) : fanOut(depth - 1);
  return rawZip(many(16, (index) => ({ name: `${index}.ne`, contents })));
}

function withManifest(text: string): Buffer {
  return zipOf({ 'main.ll': '', 'manifest.yaml': text });
}

function laughs(): string {
  const levels = Array.from(
    { length: 12 },
    (_, n) => `    a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join(', ')}]`,
  );
  return ['- pragma:', '    name: laughs', '    a0: &a0 ha', ...levels].join('\n');
}

function tarballOfZeros(claimed: number): Buffer {
  const header = Buffer.alloc(512);
  header.write('package/zeros');
  header.write(claimed.toString(8), 124);
  header.write(header.reduce((sum, byte) => sum + byte, 8 * 32).toString(8), 148);
  const packedHeader = deflateRawSync(header, { finishFlush: constants.Z_FULL_FLUSH });
  return Buffer.concat([gzipSync('').subarray(0, 10), packedHeader, packedZeros(4096), Buffer.alloc(8)]);
}

/** Small files that would take much time or memory to believe, and the code that refuses each at the default limits. */
export const BOMBS: Record<string, { make: () => Uint8Array; code: string }> = {
  'honest, 600 MiB': { make: () => rawZip([MODULE, zeros('zeros', 600)]), code: 'unpacked_too_large' },
  'claims 1 KiB, has 4 GiB': {
    make: () => rawZip([MODULE, { name: 'zeros', packed: packedZeros(4096), size: 1024 }]),
    code: 'corrupt_archive',
  },
  'claims 511 MiB, has 4 GiB': {
    make: () => rawZip([MODULE, { name: 'zeros', packed: packedZeros(4096), size: 511 * MiB }]),
    code: 'corrupt_archive',
  },
  '500 honest MiB, then a lie': {
    make: () => {
      const one = zeros('', 1);
      return rawZip([MODULE, ...many(500, (n) => ({ ...one, name: `${n}` })), { ...one, name: 'z', size: 9 }]);
    },
    code: 'corrupt_archive',
  },
  'overlapping entries': {
    make: () => {
      const one = zeros('0', 1);
      return rawZip([one, MODULE, ...many(500, (n) => ({ ...one, name: `copy${n}`, offset: 0 }))]);
    },
    code: 'corrupt_archive',
  },
  '300 MiB outside and 300 nested': {
    make: () => rawZip([zeros('a', 300), { name: 'b.ne', contents: rawZip([MODULE, zeros('c', 300)]) }]),
    code: 'unpacked_too_large',
  },
  'a nested archive of 400 MiB': { make: () => rawZip([zeros('inner.ne', 400)]), code: 'archive_too_large' },
  'nested 100 deep': { make: () => nest(100), code: 'nesting_too_deep' },
  'nested 16 wide and 6 deep': { make: () => fanOut(5), code: 'too_many_entries' },
  '100,000 entries': {
    make: () => rawZip([MODULE, ...many(100_000, (n) => ({ name: `${n}`, method: 0 }))]),
    code: 'too_many_entries',
  },
  'a manifest of 100 MiB': { make: () => rawZip([MODULE, zeros('manifest.yaml', 100)]), code: 'manifest_too_large' },
  'YAML aliases': { make: () => withManifest(laughs()), code: 'manifest_too_large' },
  'YAML brackets, 100,000 deep': { make: () => withManifest('['.repeat(100_000)), code: 'invalid_manifest' },
  'YAML lists, 87,000 deep': { make: () => withManifest('- '.repeat(87_000)), code: 'invalid_manifest' },
  'YAML, 43,000 items': { make: () => withManifest(`[${'a,'.repeat(43_000)}]`), code: 'invalid_manifest' },
  'YAML, 87,000 mistakes': { make: () => withManifest(`[${','.repeat(87_000)}]`), code: 'invalid_manifest' },
  'YAML, 40,000 documents': { make: () => withManifest(`${'---\n'.repeat(40_000)}a`), code: 'manifest_too_large' },
  'a tarball of 4 GiB that says so': { make: () => tarballOfZeros(4096 * MiB), code: 'unpacked_too_large' },
  'a tarball of 4 GiB that claims 1 MiB': { make: () => tarballOfZeros(MiB), code: 'archive_too_large' },
};
