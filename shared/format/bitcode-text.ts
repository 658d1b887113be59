// Bitcode keeps the names of its symbols and of its flags as plain text, so it can be searched without LLVM.

type Modules = { bytes: Uint8Array }[];

/** A quick way to rule a symbol out. */
export const mentionsAny = (modules: Modules, texts: string[]): boolean =>
  modules.some(({ bytes }) =>
    texts.some((text) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(text)),
  );

export const hasDebugInfo = (modules: Modules): boolean => mentionsAny(modules, ['Debug Info Version']);
