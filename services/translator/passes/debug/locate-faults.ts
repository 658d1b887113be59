// Finds where in the source a module's faults are. A build throws debug information away first, so a build that fails
// reads the module again for this.
import type { Diagnostic } from '#shared/errors/diagnostic';
import * as ir from '../../llvm/ir.ts';

const LONGEST_PATH = 1000;

/** Of an inlined header's code, the author wants the line that uses it. */
export function sourceOf(value: ir.Value): string | undefined {
  let place = ir.sourcePlace(value);
  while (place?.caller && /^(\/|(clang|libc|libstdc\+\+|ne)\/)/.test(place.file) && place.caller.file !== place.file)
    place = place.caller;
  if (!place?.line) return undefined;
  const file = place.file.replace(/^(\.\/)+/, '').slice(-LONGEST_PATH);
  return [file, place.line, place.column].filter(Boolean).join(':');
}

/** The first instruction that uses it, or the first variable that holds it. */
function findUse(value: ir.Value): string | undefined {
  const places = ir
    .users(value)
    .flatMap((user) => (ir.isCompoundConstant(user) ? findUse(user) : sourceOf(user)) ?? []);
  return places.sort(new Intl.Collator('en', { numeric: true }).compare)[0];
}

/** `verdicts` are the verifier's, which knows the very instruction. A link's fault is at its symbol's definition or use. */
export function locateFaults(
  module: ir.Module,
  faults: Pick<Diagnostic, 'message' | 'symbol'>[],
  verdicts: Diagnostic[],
): (string | null)[] {
  return faults.map(({ message, symbol }) => {
    const exact = verdicts.find((verdict) => verdict.message === message)?.source;
    const global = symbol === undefined ? undefined : ir.findGlobal(module, symbol);
    return exact ?? (global && (ir.isDeclaration(global) ? findUse(global) : sourceOf(global))) ?? null;
  });
}
