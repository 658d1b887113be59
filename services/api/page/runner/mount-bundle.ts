import { unzipSync } from 'fflate';
import { PROGRAM_NAMES } from '#shared/format/bundle-names';
import { Disk, type Folder } from './disk.ts';
import { FOLDERS } from './folders.ts';
import { toName } from './guest-memory.ts';

const WRITABLE_BYTES = 256 * 1024 * 1024;

export interface Mounted {
  disk: Disk;
  root: Folder;
}

const namesIn = (path: string): string[] => toName(new TextEncoder().encode(path)).split('/').slice(1);

/** A new disk with the program's folders on it, and the bundle unpacked into one of them. */
export function mountBundle(bundle: Uint8Array): Mounted & { program: Uint8Array<ArrayBuffer> } {
  const disk = new Disk();
  const mounted = { disk, root: disk.newFolder() };
  mounted.root.links = 1;
  for (const path of Object.values(FOLDERS)) folderAt(mounted, namesIn(path));
  const files = unzipSync(bundle);
  for (const [path, bytes] of Object.entries(files))
    placeFile(mounted, { path: `${FOLDERS.NE_FILES_DIR}/${path}`, bytes });
  disk.limitGrowth(WRITABLE_BYTES);
  return { ...mounted, program: files[PROGRAM_NAMES.wasm] as Uint8Array<ArrayBuffer> };
}

/** It takes the place of a file or a link at that path, but not of a folder. */
export function placeFile(mounted: Mounted, { path, bytes }: { path: string; bytes: Uint8Array }): void {
  const { disk } = mounted;
  const names = namesIn(path);
  const name = names.pop();
  if (!name) return;
  const folder = folderAt(mounted, names);
  const present = folder.entries.get(name);
  if (present && present.kind !== 'folder') disk.detach(folder, name);
  disk.attach(folder, name, disk.newFile(bytes));
}

function folderAt({ disk, root }: Mounted, names: string[]): Folder {
  return names.reduce((parent, name) => {
    const present = parent.entries.get(name);
    if (present?.kind === 'folder') return present;
    const folder = disk.newFolder();
    disk.attach(parent, name, folder);
    return folder;
  }, root);
}
