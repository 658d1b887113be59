import type { Target } from '#shared/targets';
import type { DebianSource } from './debian-source.ts';

/** The kind of file that a program is, which decides what is done to the linker's output. */
export type Format = 'elf' | 'pe' | 'wasm';

/**
 * Where a thread's offset to its thread-local variables is kept: as the base of x86-64's `fs`, in the CPU's register for a
 * thread pointer, in Windows's block for the thread or, where threads take turns, in one variable.
 */
export type ThreadOffset = 'segment' | 'register' | 'slot' | 'variable';

export interface TargetInfo {
  triple: string;
  /** LLVM's name for the code generator. */
  backEnd: string;
  format: Format;
  /** The data layout, where the back end's own would not give x86-64's sizes and offsets. */
  layout?: string;
  /** As llc takes them. */
  machineFlags: string[];
  tailCallFlags: string[];
  /** Where not every host has vector instructions. */
  simdFlags?: string[];
  threadOffset: ThreadOffset;
  /** The folders and files of runtime/ that are written for it: start-up code, system calls, `setjmp` and `memcpy`. */
  platform: string[];
  platformFlags: string[];
  linkerFlags: string[];
  /** With `--debug`, they link what reports a crash. */
  debugFlags?: string[];
  /** Without it. */
  strippedFlags?: string[];
  /** Where the compiler's helper routines may be: patterns, in which LLVM stands for its folder. */
  builtins: string[];
  /** The package that installs them or, pinned, the one to fetch them from on first need. */
  builtinsPackage: string | DebianSource;
}

const MiB = 1024 * 1024;

const ELF_FLAGS = [
  ...['-flavor', 'gnu', '-static', '--no-dependent-libraries', '--build-id=none'],
  ...['-z', 'norelro', '-z', 'noexecstack', '-z', 'nostart-stop-gc'],
];

const LINUX_DEBUG_FLAGS = ['--wrap=__ne_start'];

/** A `jmp_buf` has x86-64's size, so it has no room for these five of the registers that a RISC-V call preserves. */
const UNSAVED = ['x23', 'x24', 'x25', 'x26', 'x27'];

function libgcc(cpu: string): string[] {
  return [
    `/usr/lib/gcc{,-cross}/${cpu}-*linux*/*/libgcc.a`,
    `LLVM/lib/clang/*/lib/{linux,${cpu}-*}/libclang_rt.builtins*${cpu}.a`,
  ];
}

/** All that differs between the targets. */
export const TARGET_TABLE: Record<Target, TargetInfo> = {
  wasm: {
    triple: 'wasm32-unknown-wasi',
    backEnd: 'WebAssembly',
    format: 'wasm',
    // wasm32's, except that a pointer is aligned to eight bytes, and so takes them.
    layout: 'e-m:e-p:32:64-p10:8:8-p20:8:8-i64:64-i128:128-n32:64-S128-ni:1:10:20',
    machineFlags: [
      '-wasm-enable-sjlj',
      '-exception-model=wasm',
      '-wasm-use-legacy-eh=false',
      '-mattr=+exception-handling',
      // It would call a `memcmp` that takes 32-bit pointers.
      '-disable-mergeicmps',
    ],
    tailCallFlags: ['-mattr=+tail-call'],
    simdFlags: ['-mattr=+simd128'],
    threadOffset: 'variable',
    platform: ['wasi'],
    // It shares structs with portable code, so it is compiled with 64-bit pointers and narrowed in the same way.
    platformFlags: ['--target=wasm64-unknown-wasi', '-emit-llvm', '-mexception-handling', '-mbulk-memory'],
    linkerFlags: [
      ...['-flavor', 'wasm'],
      // A function's address is its place in the table, and small numbers have meanings of their own: SIG_IGN is 1.
      '--table-base=16',
      // The stack grows down from 8 MiB, and past address 0 into the top 64 MiB, which memory never reaches: a trap.
      ...['--stack-first', '-z', `stack-size=${8 * MiB}`, `--max-memory=${(4096 - 64) * MiB}`],
    ],
    debugFlags: ['--export=__ne_explain_trap'],
    strippedFlags: ['--compress-relocations'],
    builtins: ['LLVM/lib/clang/*/lib/wasi/libclang_rt.builtins-wasm32.a'],
    builtinsPackage: 'libclang-rt-22-dev-wasm32',
  },
  'x86-64': {
    triple: 'x86_64-unknown-linux-gnu',
    backEnd: 'X86',
    format: 'elf',
    machineFlags: [],
    tailCallFlags: [],
    threadOffset: 'segment',
    platform: ['linux', 'cpu/x86-64', 'cpu/vector-memory.c'],
    platformFlags: ['-fno-pic'],
    linkerFlags: ELF_FLAGS,
    debugFlags: LINUX_DEBUG_FLAGS,
    builtins: libgcc('x86_64'),
    builtinsPackage: 'libgcc-12-dev (on arm64: libgcc-12-dev-amd64-cross)',
  },
  arm64: {
    triple: 'aarch64-unknown-linux-gnu',
    backEnd: 'AArch64',
    format: 'elf',
    machineFlags: [],
    tailCallFlags: [],
    threadOffset: 'register',
    platform: ['linux', 'cpu/arm64', 'cpu/vector-memory.c'],
    platformFlags: ['-fno-pic', '-mno-outline-atomics'],
    linkerFlags: [...ELF_FLAGS, '--fix-cortex-a53-843419'],
    debugFlags: LINUX_DEBUG_FLAGS,
    builtins: libgcc('aarch64'),
    builtinsPackage: 'libgcc-12-dev-arm64-cross (on arm64: libgcc-12-dev)',
  },
  'windows-x86-64': {
    // Compiled and linked as for Linux, with its calling convention, and converted afterwards.
    triple: 'x86_64-unknown-linux-gnu',
    backEnd: 'X86',
    format: 'pe',
    machineFlags: ['-relocation-model=pic'],
    tailCallFlags: [],
    threadOffset: 'slot',
    platform: ['windows', 'cpu/x86-64', 'cpu/vector-memory.c'],
    platformFlags: ['-fPIE', '-mno-red-zone', '-fstack-clash-protection'],
    linkerFlags: [
      ...ELF_FLAGS,
      ...['-pie', '--no-dynamic-linker', '--pack-dyn-relocs=relr', '--apply-dynamic-relocs', '-z', 'relro'],
      // Each segment becomes a section, after a page of headers.
      ...['--image-base=4096', '-z', 'separate-loadable-segments'],
    ],
    builtins: libgcc('x86_64'),
    builtinsPackage: 'libgcc-12-dev (on arm64: libgcc-12-dev-amd64-cross)',
  },
  riscv64: {
    triple: 'riscv64-unknown-linux-gnu',
    backEnd: 'RISCV',
    format: 'elf',
    machineFlags: [`-mattr=+m,+a,+f,+d,+c,${UNSAVED.map((name) => `+reserve-${name}`)}`, '-target-abi=lp64d'],
    tailCallFlags: [],
    threadOffset: 'register',
    platform: ['linux', 'cpu/riscv64'],
    platformFlags: ['-fno-pic', '-march=rv64gc', ...UNSAVED.map((name) => `-ffixed-${name}`)],
    linkerFlags: ELF_FLAGS,
    debugFlags: LINUX_DEBUG_FLAGS,
    builtins: ['usr/lib/gcc-cross/riscv64-linux-gnu/12/libgcc.a'],
    builtinsPackage: {
      name: 'gcc-12-cross-ports',
      tarball: 'libgcc-12-dev-riscv64-cross_12.2.0-13cross1_all.deb',
      sha256: '55d37f04d64ac844ef1f0018f7fc66f6622cd6aed5330468a55c70eafc249364',
      variable: 'NE_RISCV64_LIBGCC_DEB',
    },
  },
};
