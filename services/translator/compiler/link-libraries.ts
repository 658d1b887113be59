// Which of the toolchain's libraries a program is linked with. Some may have to be built first.
import type { BuiltInSymbols, LinkModule } from '../link/plan/symbol-table.ts';
import { SymbolTable } from '../link/plan/symbol-table.ts';
import { isCxxLibraryName, needsEveryFacet } from '../model/cxx-names.ts';
import type { WaitFor } from '../toolchain/late-part.ts';
import type { Library } from '../toolchain/library.ts';
import type { CxxLibrary, Toolchain } from '../toolchain/toolchain.ts';

export interface Libraries {
  symbols: BuiltInSymbols;
  /** Those that go before libc. */
  first: Library[];
}

function partsOf({ library, fewFacets }: CxxLibrary, modules: LinkModule[]): Library[] {
  const symbols = modules.flatMap(({ summary }) => [...summary.references, ...summary.definitions]);
  return symbols.some(({ name }) => needsEveryFacet(name)) ? [library] : [fewFacets, library];
}

export async function chooseLibraries(
  toolchain: Toolchain,
  modules: LinkModule[],
  withLibc: boolean,
  waitFor: WaitFor,
): Promise<Libraries> {
  const table = new SymbolTable(modules, toolchain.symbols, withLibc);
  const needsCxx = modules.some(({ summary }) =>
    summary.references.some(({ name, weak }) => !weak && !table.find(name) && isCxxLibraryName(name)),
  );
  if (!withLibc) return { symbols: toolchain.symbols, first: [] };
  const needsTables =
    needsCxx || modules.some(({ summary }) => summary.references.some(({ name }) => toolchain.tableUsers.has(name)));
  const cxx = needsCxx ? await waitFor(toolchain.cxxLibrary) : undefined;
  return {
    symbols: { ...toolchain.symbols, cxx: cxx?.symbols },
    first: [
      ...(cxx ? partsOf(cxx, modules) : []),
      ...(needsCxx || table.throws ? [toolchain.unwindingLibc] : []),
      ...(needsTables ? [toolchain.textTables] : []),
    ],
  };
}
