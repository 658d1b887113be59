import type { Target } from '#shared/targets';

export interface TargetInfo {
  triple: string;
  /** LLVM's name for the code generator. */
  backEnd: string;
  /** As llc takes them. */
  machineFlags: string[];
  tailCallFlags: string[];
  /** The folder of runtime/ with its start-up code and system calls. */
  platform: 'linux' | 'wasi' | 'windows';
  platformFlags: string[];
  linkerFlags: string[];
  /** Where the compiler's helper routines may be: patterns, in which LLVM stands for its folder. */
  builtins: string[];
  builtinsPackage: string;
}

const MiB = 1024 * 1024;

const ELF_FLAGS = [
  ...['-flavor', 'gnu', '-static', '--no-dependent-libraries', '--build-id=none'],
  ...['-z', 'norelro', '-z', 'noexecstack', '-z', 'nostart-stop-gc'],
];

function libgcc(cpu: string): string[] {
  return [
    `/usr/lib/gcc{,-cross}/${cpu}-*linux*/*/libgcc.a`,
    `LLVM/lib/clang/*/lib/{linux,${cpu}-*}/libclang_rt.builtins*${cpu}.a`,
  ];
}

/** All that differs between the targets. */
export const TARGET_TABLE: Record<Target, TargetInfo> = {
  wasm: {
    // Compiled and linked with 64-bit pointers, so that layouts hold, and lowered to a 32-bit memory afterwards.
    triple: 'wasm64-unknown-wasi',
    backEnd: 'WebAssembly',
    machineFlags: [
      '-wasm-enable-sjlj',
      '-exception-model=wasm',
      '-wasm-use-legacy-eh=false',
      '-mattr=+exception-handling',
    ],
    tailCallFlags: ['-mattr=+tail-call'],
    platform: 'wasi',
    platformFlags: ['-mexception-handling', '-mbulk-memory'],
    linkerFlags: [
      ...['-flavor', 'wasm', '-mwasm64'],
      // A function's address is its place in the table, and small numbers have meanings of their own: SIG_IGN is 1.
      '--table-base=16',
      // The stack grows down from 8 MiB, and past address 0 into the top 64 MiB, which memory never reaches: a trap.
      ...['--stack-first', '-z', `stack-size=${8 * MiB}`, `--max-memory=${(4096 - 64) * MiB}`],
    ],
    builtins: ['LLVM/lib/clang/*/lib/wasi/libclang_rt.builtins-wasm64.a'],
    builtinsPackage: 'libclang-rt-22-dev-wasm64',
  },
  'x86-64': {
    triple: 'x86_64-unknown-linux-gnu',
    backEnd: 'X86',
    machineFlags: [],
    tailCallFlags: [],
    platform: 'linux',
    platformFlags: ['-fno-pic'],
    linkerFlags: ELF_FLAGS,
    builtins: libgcc('x86_64'),
    builtinsPackage: 'libgcc-12-dev (on arm64: libgcc-12-dev-amd64-cross)',
  },
  arm64: {
    triple: 'aarch64-unknown-linux-gnu',
    backEnd: 'AArch64',
    machineFlags: [],
    tailCallFlags: [],
    platform: 'linux',
    platformFlags: ['-fno-pic', '-mno-outline-atomics'],
    linkerFlags: [...ELF_FLAGS, '--fix-cortex-a53-843419'],
    builtins: libgcc('aarch64'),
    builtinsPackage: 'libgcc-12-dev-arm64-cross (on arm64: libgcc-12-dev)',
  },
  'windows-x86-64': {
    triple: 'x86_64-unknown-linux-gnu',
    backEnd: 'X86',
    machineFlags: [],
    tailCallFlags: [],
    platform: 'windows',
    platformFlags: ['-fno-pic'],
    linkerFlags: ELF_FLAGS,
    builtins: libgcc('x86_64'),
    builtinsPackage: 'libgcc-12-dev (on arm64: libgcc-12-dev-amd64-cross)',
  },
  riscv64: {
    triple: 'riscv64-unknown-linux-gnu',
    backEnd: 'RISCV',
    machineFlags: ['-mattr=+m,+a,+f,+d,+c', '-target-abi=lp64d'],
    tailCallFlags: [],
    platform: 'linux',
    platformFlags: ['-fno-pic', '-march=rv64gc'],
    linkerFlags: ELF_FLAGS,
    builtins: libgcc('riscv64'),
    builtinsPackage: 'libgcc-12-dev-riscv64-cross',
  },
};
