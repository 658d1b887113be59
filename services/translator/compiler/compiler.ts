import type { Diagnostic } from '#shared/errors/diagnostic';
import type { Limits } from '#shared/limits';
import type { MainTarget, Target } from '#shared/targets';
import type { Confinement } from '../model/confinement.ts';
import type { Isolation } from '../model/isolation.ts';
import type { PlugIn } from '../model/plug-in.ts';
import type { Summary } from '../model/summary.ts';
import type { ModuleCache } from './cache/module-cache.ts';
import type { TargetOrder } from './target-order.ts';
import type { Work } from './work.ts';

export interface SourceModule {
  /** What diagnostics call it. */
  path: string;
  /** Bitcode, or LLVM text in UTF-8. */
  bytes: Uint8Array;
  /** Whose cache and workers it goes through: the uploader, or for a package's module its publisher. */
  owner: string;
  /** Of a static library, so it is linked only if it is needed. */
  isMember?: boolean;
  /** The translator wrote it, so it is not counted among the cache's hits and misses. */
  isGenerated?: boolean;
  /** Other programs link it too, as they do a package's, so its objects are made to suit them all. */
  isReused?: boolean;
  /** For a plug-in's module, the names that it is linked under. */
  isolation?: Isolation;
}

export interface CompileRequest<T extends Target = MainTarget> {
  /** The upload's SHA-256, which names the program's private folder. */
  uploadHash: string;
  owner: string;
  /** The upload's own modules, then those of its packages. This is the link order. */
  modules: SourceModule[];
  plugIns?: PlugIn<SourceModule>[];
  /** Symbols that bring a member out of its library though nothing refers to them. */
  roots?: string[];
  /** A symbol must be defined even if optimising does away with its uses, as a build system’s probe expects. */
  asWritten?: boolean;
  libc: boolean;
  /** The packages whose permission the program is granted. */
  permissions: string[];
  functionPointerCasts: boolean;
  /** The programs keep their names and debug information, and print their stack when they crash. No service asks for it. */
  debug?: boolean;
  /** Unless it is false, vector code becomes SIMD on Wasm. */
  wasmSimd?: boolean;
  /** By default the main ones. They are built in this order, after those that `order` puts first. */
  targets?: readonly T[];
  order?: TargetOrder;
  /** Stops the work; the call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onStage?: (stage: 'compile' | 'link') => void;
  /** Told what the build waits for, while a part of the toolchain is being built, and then nothing. */
  onWait?: (progress: string | undefined) => void;
  /** Called once, before any program is ready. What it throws fails the build. */
  onAnalysed?: (analysis: Analysis) => void;
  /** Called as soon as a target's program is linked. */
  onProgram?: (target: Target, program: Uint8Array) => void;
  /** That target alone has failed. The others go on, and only then does the build reject. */
  onTargetFailure?: (target: Target, error: unknown) => void;
  /** Told of each task that the cache lacks, as it is queued, so that other translators can be asked to help. */
  onWork?: (work: Work) => void;
}

/** What is known of an upload before any code is generated. */
export interface Analysis {
  /** Otherwise it is a library. */
  isProgram: boolean;
  /** Finalized bitcode for each module of the request, in the same order, but none for a member that was not needed. */
  portable: (Uint8Array | undefined)[];
  /** The same for the modules of the plug-ins that were linked, by their paths. */
  plugInModules?: Map<string, Uint8Array | undefined>;
  stubs: string[];
  usesCxxLibrary: boolean;
  warnings: Diagnostic[];
}

export interface Compilation<T extends Target = MainTarget> extends Analysis {
  /** Absent for a library. */
  programs?: Record<T, Uint8Array>;
  cache: { hits: number; misses: number };
}

export interface CompilerOptions {
  cache?: ModuleCache;
  limits?: Limits;
  /** How many tasks run at once; by default, one for each core. */
  workers?: number;
  /** It serves one user, so no job gives way to another. */
  alone?: boolean;
  /** Refuses to start unless the workers can be fully confined. */
  requireSandbox?: boolean;
  /** False turns SIMD off for every request. */
  wasmSimd?: boolean;
}

/** Modules in, programs out. It knows nothing of archives, stores or queues. */
export interface Compiler {
  readonly toolchain: string;
  readonly confinement: Confinement;
  /** Rejects with an NeError that holds every diagnostic, and enforces the limits on time, memory and output. */
  compile<T extends Target = MainTarget>(request: CompileRequest<T>): Promise<Compilation<T>>;
  /** What each module defines and uses. Nothing for one that is refused. */
  summarise(modules: SourceModule[], signal?: AbortSignal): Promise<(Summary | undefined)[]>;
  /** Does another translator's `Work`, into the cache. False if it was packed by another toolchain, or is damaged. */
  perform(packed: Uint8Array, signal?: AbortSignal): Promise<boolean>;
  workerPids(): number[];
  close(): Promise<void>;
}
