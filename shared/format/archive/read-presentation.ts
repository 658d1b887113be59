// The API reads these while the publisher waits, also in a Worker. So it inflates just two files, and each only so far.
import { Inflate } from 'fflate';
import { NeError } from '../../errors/ne-error.ts';
import type { Limits } from '../../limits.ts';
import type { About } from '../about.ts';
import { roleOf } from '../entry-path.ts';
import { parseManifest } from '../manifest/manifest.ts';
import { chooseReadme, README_BYTES, type Readme, readReadme } from '../readme.ts';
import { type PackedFile, STORED } from '../zip/zip-layout.ts';
import { listUpload } from './check-upload.ts';

/** What a package has to show of itself. */
export interface Presentation extends About {
  readme?: Readme;
}

/** Deflate can expand a thousandfold, so this much input makes at most 1 MiB. */
const SLICE = 1024;

/** Whatever cannot be read is left out, since it is the build that reports a mistake. */
export function readPresentation(archive: Uint8Array, limits: Limits): Presentation {
  try {
    const entries = listUpload(archive, limits);
    const manifest = entries.find(({ path }) => roleOf(path) === 'manifest');
    const readme = chooseReadme(entries);
    return {
      ...(manifest && parseManifest(startOf(manifest, limits.manifestBytes), limits).about),
      readme: readme && readReadme({ path: readme.path, bytes: startOf(readme, README_BYTES + 1) }),
    };
  } catch (error) {
    if (error instanceof NeError) return {};
    throw error;
  }
}

function startOf({ method, data, size }: PackedFile, most: number): Uint8Array {
  if (method === STORED) return data.subarray(0, most);
  const start = new Uint8Array(Math.min(size, most));
  let filled = 0;
  const stream = new Inflate((chunk) => {
    const fitting = chunk.subarray(0, start.length - filled);
    start.set(fitting, filled);
    filled += fitting.length;
  });
  // No encoder doubles a file, so more input than this is only there to waste time.
  const end = Math.min(data.length, 2 * start.length + SLICE);
  try {
    for (let at = 0; at < end && filled < start.length; at += SLICE) {
      stream.push(data.subarray(at, at + SLICE), at + SLICE >= data.length);
    }
  } catch (cause) {
    throw new NeError('corrupt_archive', 'A file cannot be inflated.', { cause });
  }
  return start.subarray(0, filled);
}
