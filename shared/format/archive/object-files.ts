// A build system names a compiler's output `.o` whether it is bitcode or not, and `.obj` is a 3D model too. So for these
// names, a file's first bytes say what it is for.
import { Inflate } from 'fflate';
import { toHex } from '../../digest.ts';
import type { Diagnostic } from '../../errors/diagnostic.ts';
import { isPlugInName, PLATFORM_FOLDER, type Role, roleOf } from '../entry-path.ts';
import { isBitcode, isMachineCode } from '../identify.ts';
import { warning } from '../warning.ts';
import { quote } from '../wording.ts';
import { type PackedFile, STORED } from '../zip/zip-layout.ts';
import { readStaticArchive, staticArchiveKind } from './static-archive.ts';

type File = { path: string } & ({ bytes: Uint8Array } | PackedFile);

/** The last two are libtool's and SCons's. */
const OBJECT_NAME = /\.(o|obj|lo|os)$/i;
const LIBRARY_NAME = /\.(a|lib|rlib)$/i;
const LLVM_TEXT = '; ModuleID';
/** Deflate's longest header is shorter than this, and a step of it cannot grow large. */
const [PEEKED_BYTES, PEEK_STEP] = [512, 32];
const MOST_WARNINGS = 10;

function firstBytes(file: File, count = LLVM_TEXT.length): Uint8Array {
  if ('bytes' in file) return file.bytes.subarray(0, count);
  if (file.method === STORED) return file.data.subarray(0, count);
  const start: number[] = [];
  const inflater = new Inflate((chunk) => start.push(...chunk.subarray(0, count - start.length)));
  try {
    for (let at = 0; at < PEEKED_BYTES && start.length < count; at += PEEK_STEP) {
      inflater.push(file.data.subarray(at, at + PEEK_STEP));
    }
  } catch {
    // The damage is reported when the whole file is inflated.
  }
  return Uint8Array.from(start);
}

const isForOneTarget = (path: string): boolean => path.toLowerCase().startsWith(`${PLATFORM_FOLDER}/`);

/** An app may carry such a library as data, for a compiler of its own, say. */
function isNativeLibrary(bytes: Uint8Array): boolean {
  const members = (readStaticArchive(bytes) ?? []).flatMap((member) => (member.bytes ? [member.bytes] : []));
  return members.some(isMachineCode) && !members.some(isBitcode);
}

/** What a file is for, packed or not. */
export function roleOfFile(file: File): Role {
  if (isForOneTarget(file.path)) return roleOf(file.path);
  if (LIBRARY_NAME.test(file.path)) {
    return staticArchiveKind(firstBytes(file)) && !('bytes' in file && isNativeLibrary(file.bytes))
      ? 'library'
      : 'data';
  }
  if (!OBJECT_NAME.test(file.path)) return roleOf(file.path);
  const start = firstBytes(file);
  return isBitcode(start) || new TextDecoder().decode(start) === LLVM_TEXT ? 'module' : 'data';
}

/** By its first bytes: a zip, or an ELF file with no table of segments, as `ne-cloud cc -shared` makes. */
export function mayBePlugIn(file: File): boolean {
  if (!isPlugInName(file.path) || isForOneTarget(file.path)) return false;
  return /^504b0304|^7f454c46.{56}0{16}/.test(toHex(firstBytes(file, 40)));
}

/** Code that is taken as data defines nothing, and where a weak default stands in for it, the link does not say so. */
export function findUnlinkedCode(data: { path: string; bytes: Uint8Array }[], within: string): Diagnostic[] {
  const found = data.flatMap(({ path, bytes }) => {
    const isNative = OBJECT_NAME.test(path) ? isMachineCode(bytes) : LIBRARY_NAME.test(path) && isNativeLibrary(bytes);
    if (!isNative && !isBitcode(bytes)) return [];
    const cause = isNative ? 'it is machine code, not bitcode' : 'it is bitcode, but is not named .bc or .o';
    const file = within + path;
    const message = `${quote(file)} is taken as data, and is not linked: ${cause}.`;
    return [warning(isNative ? 'native_object' : 'unlinked_code', message, { file })];
  });
  return found.slice(0, MOST_WARNINGS);
}
