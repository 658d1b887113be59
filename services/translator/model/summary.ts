// What linking needs to know of a module, so that it never reads one. A worker writes it, so it is checked on arrival.
import { z } from 'zod';
import { CONVENTIONS, type Convention } from './source-abi.ts';

/** An LLVM type, free of any context: `i32`, `ptr`, `double` and the like, or something made of them. */
export type Shape =
  string | { array: number; of: Shape } | { vector: number; of: Shape } | { fields: Shape[]; packed: boolean };

const shapeSchema: z.ZodType<Shape> = z.lazy(() =>
  z.union([
    z.string(),
    z.object({ array: z.number(), of: shapeSchema }),
    z.object({ vector: z.number(), of: shapeSchema }),
    z.object({ fields: z.array(shapeSchema), packed: z.boolean() }),
  ]),
);

const slotSchema = z.object({
  shape: shapeSchema,
  signed: z.literal(true).optional(),
  /** On arm64, a struct of floats is passed as an array, which may need more alignment than its elements do. */
  stackAlignment: z.number().optional(),
  /** The pointer is to the caller's copy of a struct or a long vector. Only newer versions of clang say so. */
  copied: z.literal(true).optional(),
  /** The pointer stands for a struct: an argument that is copied, or the place for the result. */
  memory: z.object({ role: z.enum(['byval', 'sret']), size: z.number(), alignment: z.number() }).optional(),
});
export type Slot = z.infer<typeof slotSchema>;

const signatureSchema = z.object({ result: slotSchema, parameters: z.array(slotSchema), variadic: z.boolean() });
export type Signature = z.infer<typeof signatureSchema>;

const definitionSchema = z.object({
  name: z.string(),
  strength: z.enum(['strong', 'common', 'weak']),
  /** Absent for data. */
  signature: signatureSchema.optional(),
  /** Which of the module's functions it is. Aliases share one. */
  body: z.number().optional(),
  size: z.number().optional(),
  /** Constant text whose one zero is at its end, so its users need not know its size. */
  isString: z.literal(true).optional(),
  /** Only for a common symbol. */
  alignment: z.number().optional(),
  /** No other library can see it. */
  hidden: z.literal(true).optional(),
  threadLocal: z.literal(true).optional(),
  /** As an inline function or a template is, it is the same in every module that has it. */
  repeats: z.enum(['if-used', 'always']).optional(),
});
export type Definition = z.infer<typeof definitionSchema>;

const referenceSchema = z.object({
  name: z.string(),
  kind: z.enum(['function', 'data']),
  weak: z.boolean(),
  /** It is declared as an array with a length. */
  knowsLength: z.literal(true).optional(),
  /** Each different way in which it is called directly. */
  calls: z.array(signatureSchema),
  /** A call passes a struct or a vector in place of `...`. */
  variadicAggregates: z.boolean(),
  /** The function, or the pointer that the variable holds, is used for more than calling and comparing. */
  escapes: z.boolean(),
});
export type Reference = z.infer<typeof referenceSchema>;

/** A parameter of a function with external linkage; an empty name is a call through a pointer. */
const portSchema = z.object({ name: z.string(), index: z.number() });
export type Port = z.infer<typeof portSchema>;

/** A function's use of an instruction that only a later x86-64 CPU has. */
const laterUseSchema = z.object({
  symbol: z.string(),
  code: z.enum(['cpu_intrinsic', 'inline_assembly']),
  deed: z.string(),
  /** Every run of the program comes to such a use. */
  certain: z.boolean(),
});
export type LaterUse = z.infer<typeof laterUseSchema>;

const unwindingSchema = z.object({
  /** Its calls test for an exception, and its handlers are there. */
  lowered: z.boolean(),
  catches: z.boolean(),
  /** What it does not refer to in a program that cannot throw. */
  onlyInHandlers: z.array(z.string()),
});
export type Unwinding = z.infer<typeof unwindingSchema>;

export const summarySchema = z.object({
  abi: z.object({ name: z.string(), convention: z.enum(CONVENTIONS), libc: z.boolean() }),
  definitions: z.array(definitionSchema),
  references: z.array(referenceSchema),
  /** The sections that `__start_` and `__stop_` symbols may name. */
  sections: z.array(z.string()),
  /** The size of all the variables that it defines. */
  staticBytes: z.number(),
  /** Code generation may call floor, fmod and their kin. */
  needsMaths: z.boolean(),
  /** The signatures of its calls through pointers, and of the functions whose address it takes. */
  pointerCalls: z.array(signatureSchema),
  pointerTargets: z.array(signatureSchema),
  unwinding: unwindingSchema,
  /** The functions that need an even address. */
  evenFunctions: z.array(z.string()),
  laterUses: z.array(laterUseSchema).optional(),
  /** The names that it may ask `dlsym` for in the global scope. Only an outline has them. */
  lookedUp: z.array(z.string()).optional(),
  /** Wherever it cannot start a thread, it does that thread's work itself. */
  canDoWithoutThreads: z.literal(true).optional(),
  /** Where the `va_list`s that it starts leave the module, and where its pointer parameters do. */
  vaLists: z.array(portSchema),
  forwards: z.array(z.object({ from: portSchema, to: z.array(portSchema) })),
  /** It may wait for another thread without atomics. */
  watchesFlags: z.literal(true).optional(),
  /** In words, the types that do not survive `...` and that it may pass there, or read with `va_arg`. */
  rareTypes: z.object({ passed: z.array(z.string()), read: z.array(z.string()) }).optional(),
});
export type Summary = z.infer<typeof summarySchema>;

/** What a symbol turned out to be, where that is not what the module took it for. */
export type Binding =
  | { is: 'function'; signature: Signature; convention: Convention }
  | { is: 'pointer' }
  | { is: 'function-behind-pointer' }
  | { is: 'defined-elsewhere' }
  | { is: 'aligned'; alignment: number }
  | { is: 'fatal'; message: string }
  | { is: 'null' }
  | { is: 'absent' };

export interface Bindings {
  symbols: [name: string, binding: Binding][];
  /** An absent function's address may reach any call through a pointer. */
  guardPointerCalls: boolean;
  /** The keys of the signatures by which it may call, through a pointer, a function that has another. */
  looseCalls: string[];
  /** The program's own symbols that must not replace the built-in ones of the same names. */
  privateNames: string[];
  /** Whether the program can throw. */
  unwinds: boolean;
}
