// Diagnostics name C++ and Rust symbols as their authors wrote them. `symbol` stays as the linker has it.
import { NeError } from '#shared/errors/ne-error';
import { readableName } from '../model/readable-name.ts';
import type { Placement, Pool } from '../workers/pool.ts';

const QUOTED_MANGLED = /(?<=`)(_Z|_R|\?)[^`\s]{1,4000}(?=`)/g;

/** The names are an upload's, so a worker reads them. If it fails to, they stay as they are. */
export async function withReadableNames(error: unknown, pool: Pool, placement: Placement): Promise<unknown> {
  if (!(error instanceof NeError)) return error;
  const { code, message, hint, diagnostics } = error;
  const names = [...new Set(diagnostics.flatMap((diagnostic) => diagnostic.message.match(QUOTED_MANGLED) ?? []))];
  if (names.length === 0) return error;
  const readable = await pool.run({ kind: 'demangle', names }, placement).catch(() => names);
  const reword = (text: string): string =>
    text.replace(QUOTED_MANGLED, (name) => readableName(readable[names.indexOf(name)] ?? name));
  return new NeError(code, reword(message), {
    hint,
    diagnostics: diagnostics.map((diagnostic) => ({ ...diagnostic, message: reword(diagnostic.message) })),
  });
}
