import { countOf } from '#shared/format/wording';
import type { SearchResult } from '#shared/packages/package-record';
import { chosenService, connect, type GlobalOptions } from '../service.ts';
import { printResult } from '../terminal/report.ts';
import { table } from '../terminal/text.ts';

export async function search(words: string[], options: GlobalOptions & { limit: number }): Promise<void> {
  const client = await connect(chosenService(options));
  const query = words.join(' ');
  const results: SearchResult[] = [];
  let hasMore = false;
  for await (const result of client.searchPackages(query)) {
    hasMore = results.length === options.limit;
    if (hasMore) break;
    results.push(result);
  }

  const rows = results.map(({ name, version = '', kind, description = '' }) => {
    return [name, version, kind === 'program' ? 'app' : (kind ?? ''), description];
  });
  const found = hasMore
    ? `The first ${countOf(rows.length, 'package')}; --limit shows more`
    : countOf(rows.length, 'package');
  const none = query ? `No package matches ${JSON.stringify(query)}` : 'Nothing is published';
  printResult(options, { results, hasMore }, rows.length > 0 || hasMore ? [found, ...table(rows)] : [none]);
}
