import { compareText } from '../format/wording.ts';
import type { Store } from '../store/store.ts';
import type { PackageList, SearchResult } from './package-record.ts';
import { listPackages } from './package-store.ts';
import { readIndex } from './search-index.ts';

/** S3 lists 1,000 names a call. With the index's 16, this keeps a search within the 50 calls that a Worker may make. */
const MOST_LISTED = 25_000;
const LISTING_KEPT_MS = 60_000;

/**
 * Finds packages by name and description, in the index. A package that an older service stored has no entry there until
 * a translator has caught up with it. Meanwhile it is found by its name, in a listing of the store.
 */
export class PackageSearch {
  readonly #store: Store;
  #unindexed = { names: [] as string[], until: 0 };

  constructor(store: Store) {
    this.#store = store;
  }

  /** Those that hold every word, best first. `after` is the last name of the page before. */
  async find(query: string, limit: number, after?: string): Promise<PackageList> {
    const words = fold(query).match(/\S+/g) ?? [];
    const matches = (await this.#everything()).filter(({ name, description = '' }) => {
      const text = fold(`${name} ${description}`);
      return words.every((word) => text.includes(word));
    });
    const start = after === undefined ? '' : placeOf(after, words);
    const rest = matches
      .map((result) => ({ result, place: placeOf(result.name, words) }))
      .filter(({ place }) => place > start)
      .sort((a, b) => compareText(a.place, b.place));
    const results = rest.slice(0, limit).map(({ result }) => result);
    const packages = results.map(({ name }) => name);
    return { packages, next: rest.length > limit ? packages.at(-1) : undefined, total: matches.length, results };
  }

  async #everything(): Promise<SearchResult[]> {
    const isStale = this.#unindexed.until < Date.now();
    const listed = isStale ? (await listPackages(this.#store, MOST_LISTED)).packages : this.#unindexed.names;
    const index = await readIndex(this.#store);
    const names = listed.filter((name) => !index.has(name));
    if (isStale) this.#unindexed = { names, until: Date.now() + LISTING_KEPT_MS };
    return [
      ...[...index].flatMap(([name, entry]) => (entry ? { name, ...entry } : [])),
      ...names.map((name) => ({ name })),
    ];
  }
}

/** Without case or accents. Capitals come last, since only they make `ß` and `ss`, or the two small sigmas, alike. */
function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .toUpperCase();
}

/** Text that sorts as the results do. It depends on the name alone, so that a page can follow one that has since gone. */
function placeOf(name: string, words: string[]): string {
  const folded = name.toUpperCase();
  const hasAll = words.every((word) => folded.includes(word));
  const ranks = [
    folded === words.join('-') || folded === words.join('_'),
    hasAll && folded.startsWith(words[0] ?? ''),
    hasAll,
    words.some((word) => folded.includes(word)),
    true,
  ];
  return ranks.indexOf(true) + name;
}
