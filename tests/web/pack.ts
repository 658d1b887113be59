import { writeZip } from '../../shared/format/write-zip.ts';

/** A `.ne` of compiled modules, and of files given by path. */
export function pack(modules, files = {}) {
  return writeZip([...modules, ...Object.entries(files).map(([path, text]) => ({ path, bytes: Buffer.from(text) }))]);
}
