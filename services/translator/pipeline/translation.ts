import type { LockedDependency, Stage } from '#shared/builds/build-record';
import type { Diagnostic } from '#shared/errors/diagnostic';
import type { Limits } from '#shared/limits';
import type { PackageSource, Requirement } from '#shared/packages/package-source';
import type { ArtifactName, Target } from '#shared/targets';
import type { CompileRequest, Compiler } from '../compiler/compiler.ts';

export interface TranslationRequest {
  /** The `.ne`. */
  source: Uint8Array;
  owner: string;
  compiler: Compiler;
  packages: PackageSource;
  limits: Limits;
  /** Set when the source is a published version, so that a cycle of dependencies ends at it. */
  self?: { name: string; version: string };
  /** Versions to use in place of resolving afresh. */
  lock?: LockedDependency[];
  /** By default the main ones. */
  targets?: readonly Target[];
  /** Programs that an earlier translation made. They are bundled as they are, and not compiled again. */
  linked?: Programs;
  /** Leaves out `portable` and `cleaned`. */
  programsOnly?: boolean;
  order?: CompileRequest['order'];
  debug?: CompileRequest['debug'];
  signal?: AbortSignal;
  onStage?: (stage: Stage) => void;
  onWait?: CompileRequest['onWait'];
  onWork?: CompileRequest['onWork'];
  /** Told when a program is linked. `complete` bundles it, or rejects if the translation is going to. */
  onProgram?: (target: Target, complete: () => Promise<EarlyProgram>) => void;
}

export type Programs = Partial<Record<Target, Uint8Array>>;

/** What is known as soon as any program is. */
export interface Facts {
  kind: 'program' | 'library';
  /** What the upload's manifests ask for, nested archives included. */
  requirements: Requirement[];
  dependencies: LockedDependency[];
  permissions: string[];
  stubs: string[];
  usesCxxLibrary: boolean;
  warnings: Diagnostic[];
}

export interface EarlyProgram {
  facts: Facts;
  program: Uint8Array;
  bundle: Uint8Array;
}

export interface Translation extends Facts {
  /** A library has only `portable`. */
  artifacts: Partial<Record<ArtifactName, Uint8Array>>;
  /** The source without its version-control folders, if it has any, to be handed out in its place. */
  cleaned?: Uint8Array;
  bundles: Partial<Record<Target, Uint8Array>>;
  allInOneSize?: number;
  /** The data files that each bundle holds, by their path in it. */
  dataFiles: Partial<Record<Target, Map<string, Uint8Array>>>;
  cache: { hits: number; misses: number };
}
