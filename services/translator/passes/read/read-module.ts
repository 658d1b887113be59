// Bytes to a module that LLVM's verifier accepts, with the data layout that its author gave it.
import { NeError } from '#shared/errors/ne-error';
import { readBitcodeHeader, withReadableLayout } from '../../llvm/bitcode-header.ts';
import * as ir from '../../llvm/ir.ts';
import { LLVM_MAJOR } from '../../model/find-llvm.ts';
import { abiOfTriple, type SourceAbi } from '../../model/source-abi.ts';

const LONGEST_COMPLAINT = 400;

interface Origin {
  /** What to give LLVM's reader. */
  bytes: Uint8Array;
  isText: boolean;
  version?: string;
  layout?: string;
}

const LAYOUT_LINE = /^([ \t]*target\s+datalayout\s*=\s*")([^"\n]*)"/m;

/** The standard's layout has two parts that restate LLVM's defaults, in forms that LLVM does not accept. */
function withoutRestatedDefaults(layout: string): string {
  return layout
    .split('-')
    .filter((part) => part !== 'S0' && !part.startsWith('p[n]'))
    .join('-');
}

function originOf(bytes: Uint8Array): Origin {
  const header = readBitcodeHeader(bytes);
  if (header) {
    return {
      bytes: withReadableLayout(bytes, header),
      isText: false,
      version: header.producer?.match(/^LLVM(\d[\d.]*)/)?.[1],
      layout: header.layout && withoutRestatedDefaults(header.layout),
    };
  }
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
  const readable = text.replace(LAYOUT_LINE, (_line, start, layout) => `${start}${withoutRestatedDefaults(layout)}"`);
  return {
    bytes: readable === text ? bytes : Buffer.from(readable, 'latin1'),
    isText: true,
    version: text.match(/^!\d+ = !\{!"(?!Apple)[\w ]{0,30}clang version (\d[\d.]*)/m)?.[1],
    layout: readable.match(LAYOUT_LINE)?.[2],
  };
}

function brief(complaint: string): string {
  return complaint.trim().replace(/\s+/g, ' ').slice(0, LONGEST_COMPLAINT);
}

function parse({ bytes, isText }: Origin): ir.Module {
  const parsed = ir.parseModule(bytes);
  if ('module' in parsed) return parsed.module;
  const [, line, column, cause = parsed.complaint] =
    parsed.complaint.match(/^module(?::(\d+):(\d+))?: error: (.*)/) ?? [];
  if (!isText) throw new NeError('invalid_module', `The bitcode is damaged or cut short: ${brief(cause)}`);
  throw new NeError('invalid_module', `This is neither bitcode nor valid LLVM text: ${brief(cause)}`, {
    ...(line ? { line: Number(line), column: Number(column) } : {}),
    hint: 'Mend that line, or compile the source again with `clang -emit-llvm -c`.',
  });
}

function checkTarget(module: ir.Module): SourceAbi {
  const triple = ir.triple(module);
  const layout = ir.layoutOf(module);
  const refuse = (cause: string): never => {
    throw new NeError('unsupported_target', `The module ${triple ? `(for ${brief(triple)}) ` : ''}${cause}.`);
  };
  if (!ir.isLittleEndian(layout)) refuse('is big endian, and ne programs are little endian');
  if (ir.pointerSize(layout) !== 8) refuse(`has ${ir.pointerSize(layout) * 8}-bit pointers, and ne's have 64`);
  return abiOfTriple(triple) ?? refuse('is for a machine whose calling convention is not known to be portable');
}

export function readModule(bytes: Uint8Array, keepsDebugInfo = false): { module: ir.Module; abi: SourceAbi } {
  if (bytes.length === 0) throw new NeError('invalid_module', 'The file is empty.');
  const origin = originOf(bytes);
  if (origin.version && Number.parseInt(origin.version, 10) > LLVM_MAJOR) {
    throw new NeError(
      'unsupported_llvm_version',
      `The module was written by LLVM ${origin.version}, and this service reads up to LLVM ${LLVM_MAJOR}.`,
    );
  }
  const module = parse(origin);
  // Damage to the debug information alone is no reason to refuse a module.
  if (!keepsDebugInfo || ir.findFaults(module) !== undefined) ir.stripDebugInfo(module);
  const faults = ir.findFaults(module);
  if (faults !== undefined) throw new NeError('invalid_module', `The module breaks LLVM's rules: ${brief(faults)}`);
  if (origin.layout) ir.setLayoutText(module, origin.layout);
  return { module, abi: checkTarget(module) };
}
