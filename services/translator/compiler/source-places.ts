// Adds to a failed build's diagnostics where each is in the source, for the modules that have debug information.
import { CODES } from '#shared/errors/codes';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { NeError } from '#shared/errors/ne-error';
import { hasDebugInfo } from '#shared/format/bitcode-text';
import { withPlainNames } from '../model/isolation.ts';
import type { Placement, Pool } from '../workers/pool.ts';
import type { SourceModule } from './compiler.ts';

/** If a worker fails to find them, the diagnostics stay as they are. */
export async function withSources(
  error: unknown,
  modules: SourceModule[],
  pool: Pool,
  placement: Placement,
): Promise<unknown> {
  if (!(error instanceof NeError) || CODES[error.code].transient || error.code.startsWith('worker_')) return error;
  const { code, message, hint, diagnostics } = error;
  const byFile = Map.groupBy(
    diagnostics.filter(({ symbol }) => symbol),
    ({ file }) => file,
  );
  const sources = new Map<Diagnostic, string | null | undefined>();
  await Promise.all(
    modules.map(async ({ path, bytes, owner }) => {
      const found = byFile.get(path);
      if (!found || !hasDebugInfo([{ bytes }])) return;
      const faults = found.map(({ message, symbol = '' }) => ({ message, symbol: withPlainNames(symbol) }));
      const places = await pool.run({ kind: 'locate', bytes, faults }, { ...placement, owner }).catch(() => []);
      for (const [index, diagnostic] of found.entries()) sources.set(diagnostic, places[index]);
    }),
  );
  if (sources.size === 0) return error;
  const placed = diagnostics.map((each) => {
    const source = sources.get(each);
    return source ? { ...each, source } : each;
  });
  return new NeError(code, message, { hint, diagnostics: placed });
}
