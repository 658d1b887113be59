// What passes import, as `ir`: typed handles to LLVM's IR, and the functions that read and change it.
export * from './attributes.ts';
export * from './builder.ts';
export * from './copying.ts';
export * from './debug-info.ts';
export * from './dominance.ts';
export * from './edges.ts';
export * from './enums.ts';
export type { Attribute, Block, Layout, Module, Type, Value } from './ffi.ts';
export * from './globals.ts';
export * from './instructions.ts';
export * from './module.ts';
export * from './thread-locals.ts';
export * from './types.ts';
export * from './unwinding.ts';
export * from './values.ts';
