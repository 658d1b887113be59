import { rmSync, writeFileSync } from 'node:fs';

const SIZE_MIB = 16;

/** Mounts a small tmpfs on `dir` for one process, in namespaces of its own, so that it needs no root and leaves nothing. */
export function onSmallDisk(dir) {
  const mount = `mount -t tmpfs -o size=${SIZE_MIB}m tmpfs "$0" && exec "$@"`;
  return ['unshare', '--map-root-user', '--mount', 'sh', '-c', mount, dir];
}

/** Takes all the space on that process's small disk, and returns the function that gives it back. */
export function fillDisk(child, dir) {
  const filler = `/proc/${child.process.pid}/root${dir}/filler`;
  try {
    writeFileSync(filler, new Uint8Array(SIZE_MIB * 1024 * 1024 + 1));
  } catch (error) {
    if (error.code === 'ENOSPC') return () => rmSync(filler);
    throw error;
  }
  throw new Error(`${dir} is not a small disk.`);
}
