// What a worker can be asked. It runs LLVM on strangers' input, so each answer is checked like any outside data.
import { z } from 'zod';
import { type Diagnostic, diagnosticSchema } from '#shared/errors/diagnostic';
import type { Target } from '#shared/targets';
import type { Glue } from '../link/glue.ts';
import type { Isolation } from '../model/isolation.ts';
import { bytesSchema, loweredSchema } from '../model/pieces.ts';
import { type Bindings, summarySchema } from '../model/summary.ts';

/** How a module is prepared. All of it is part of the module's cache key. */
export interface Form {
  /** It stays in one piece, however large. */
  whole?: boolean;
  /** It keeps its names, lines and variables, and can print its stack. */
  debug?: boolean;
  isolation?: Isolation;
}

/** What kind of object a piece becomes. All of it is part of the object's cache key. */
export interface Code {
  target: Target;
  debug?: boolean;
  /** Its vector code may use instructions that not every host has. */
  simd?: boolean;
  /** For a Wasm program that starts threads. Only code with `setjmp` or guaranteed tail calls differs for that. */
  inTurns?: boolean;
}

export interface PrepareTask extends Form {
  kind: 'prepare';
  /** As the author sent it or, with bindings, as an earlier task made it portable. */
  bytes: Uint8Array;
  bindings?: Bindings;
  trusted: boolean;
  /** For a built-in library that exceptions pass through, and whose symbols a program may replace. */
  unwinds?: boolean;
}

/** A module's symbols, with no judgement of its code. */
export interface OutlineTask {
  kind: 'outline';
  bytes: Uint8Array;
  isolation?: Isolation;
}

export interface CompileTask extends Code {
  kind: 'compile';
  /** A piece of a lowered module. */
  bytes: Uint8Array;
  /** As in `Selection`. */
  omit?: number[];
  tailCalls: boolean;
}

export interface LinkTask {
  kind: 'link';
  target: Target;
  objects: Uint8Array[];
  archives: string[];
  wanted: string[];
  glue: Glue;
  functionPointerCasts: boolean;
  startsThreads?: boolean;
  debug?: boolean;
}

export interface DemangleTask {
  kind: 'demangle';
  names: string[];
}

/** Where in the source a module's faults are. */
export interface LocateTask {
  kind: 'locate';
  bytes: Uint8Array;
  faults: Pick<Diagnostic, 'message' | 'symbol'>[];
}

export type CachedTask = OutlineTask | PrepareTask | CompileTask;
export type Task = CachedTask | LinkTask | DemangleTask | LocateTask;

export const RESULT_SCHEMAS = {
  outline: summarySchema,
  prepare: z.object({
    summary: summarySchema,
    portable: bytesSchema,
    lowered: loweredSchema,
  }),
  compile: bytesSchema,
  link: bytesSchema,
  demangle: z.array(z.string()),
  locate: z.array(z.string().nullable()),
};
export type Result<Kind extends Task['kind']> = z.infer<(typeof RESULT_SCHEMAS)[Kind]>;

export const replySchema = z.object({
  result: z.unknown().optional(),
  diagnostics: z.array(diagnosticSchema).optional(),
  /** The task threw, so LLVM's or Binaryen's state is unknown, and the worker must be ended. */
  fault: z.string().optional(),
  residentBytes: z.number(),
});
export type Reply = z.infer<typeof replySchema>;

/** A worker's first message, once it is warm. */
export const greetingSchema = z.object({ confined: z.string() });
