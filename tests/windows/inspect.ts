// What real Windows demands of a program and Wine does not, read from its bytes by LLVM's own tools.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { findLlvm } from '#translator/model/find-llvm';
import { scratchFolder } from '../support/scratch-folder.ts';

const PAGE = 4096;

function describeWith(tool: string, flags: string[], program: Uint8Array): string {
  const file = join(scratchFolder(), 'app.exe');
  writeFileSync(file, program);
  return execFileSync(findLlvm().tool(tool), [...flags, file], { encoding: 'utf8', maxBuffer: 2 ** 28 });
}

export function librariesOf(program: Uint8Array): string[] {
  const imports = describeWith('llvm-readobj', ['--coff-imports'], program);
  return [...imports.matchAll(/Name: (.*)/g)].map(([, name = '']) => name).sort();
}

export function expectSoundHeaders(program: Uint8Array): void {
  const headers = describeWith('llvm-readobj', ['--file-headers', '--sections', '--unwind'], program);
  const [file = '', ...sections] = headers.split('Section {');
  const field = (text: string, name: string): number => Number(new RegExp(`\\b${name}: (\\w+)`).exec(text)?.[1]);
  for (const flag of ['DYNAMIC_BASE', 'HIGH_ENTROPY_VA', 'NX_COMPAT', 'LARGE_ADDRESS_AWARE', 'WINDOWS_CUI'])
    expect(file).toContain(flag);
  expect(file).not.toContain('RELOCS_STRIPPED');
  expect(file).toContain('TimeDateStamp: 1970-01-01');
  expect(field(file, 'BaseRelocationTableSize')).toBeGreaterThan(0);
  expect(field(file, 'SizeOfStackReserve')).toBeGreaterThan(8 << 20);

  let next = PAGE;
  for (const section of sections) {
    expect(field(section, 'VirtualAddress')).toBe(next);
    expect(field(section, 'PointerToRawData') % 512).toBe(0);
    expect(section.includes('MEM_EXECUTE')).toBe(section.includes('Name: .text'));
    expect(section.includes('MEM_WRITE')).toBe(section.includes('Name: .data'));
    next += Math.ceil(field(section, 'VirtualSize') / PAGE) * PAGE;
  }
  expect(field(file, 'SizeOfImage')).toBe(next);

  const code = sections.find((section) => section.includes('Name: .text')) ?? '';
  const covered = ['Start', 'End'].map((end) => new RegExp(`${end}Address: .*\\((\\w+)\\)`).exec(headers)?.[1]);
  const start = field(file, 'ImageBase') + field(code, 'VirtualAddress');
  expect(covered.map(Number)).toEqual([start, start + field(code, 'VirtualSize')]);
  expect(headers).toContain('ExceptionHandler');
}

/** The instructions that reach below the stack pointer, or move it by more than a page without a probe. */
export function recklessInstructions(code: string): string[] {
  const found: string[] = [];
  /** How far the stack pointer is below the frame pointer, in a function that has one and no `alloca`. */
  let depth: number | undefined;
  for (const line of code.split('\n')) {
    const step = Number(/\bsubq\s+\$(\w+), %rsp/.exec(line)?.[1] ?? (/\bpushq/.test(line) ? 8 : 0));
    if (/movq\s+%rsp, %rbp/.test(line)) depth = 0;
    else if (/\b(retq|jmpq?|callq|int3)\b|%\w+, %rsp|andq.*%rsp/.test(line)) depth = undefined;
    else if (depth !== undefined) depth += step;
    const belowFrame = Number(/-(0x\w+)\(%rbp\)/.exec(line)?.[1] ?? 0);
    const isBelow = /-0x\w+\(%rsp\)/.test(line) || (depth !== undefined && belowFrame > depth);
    if (step > PAGE || (isBelow && !/\blea/.test(line))) found.push(line);
  }
  return found;
}

export const disassemble = (program: Uint8Array): string =>
  describeWith('llvm-objdump', ['--disassemble', '--no-show-raw-insn'], program);

/** The same program, asking for another address. */
export function rebased(program: Uint8Array, base: bigint): Uint8Array {
  const file = Buffer.from(program);
  const listing = describeWith('llvm-readobj', ['--sections', '--coff-basereloc'], program);
  const sections = [...listing.matchAll(/VirtualAddress: (\w+)\n.*\n.*PointerToRawData: (\w+)/g)];
  const baseAt = file.readUInt32LE(60) + 48;
  const distance = base - file.readBigUInt64LE(baseAt);
  const places = [...listing.matchAll(/DIR64\s+Address: (\w+)/g)].map(([, address]) => {
    const [, start, offset] = sections.findLast(([, each]) => Number(each) <= Number(address)) ?? [];
    return Number(address) - Number(start) + Number(offset);
  });
  for (const at of [baseAt, ...places]) file.writeBigUInt64LE(file.readBigUInt64LE(at) + distance, at);
  return file;
}
