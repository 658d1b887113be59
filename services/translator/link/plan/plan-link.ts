// Resolves symbols from the modules' summaries, before any linker runs: every fault gets a diagnostic of ours, and every
// module learns where it guessed wrong about a symbol.
import type { Diagnostic } from '#shared/errors/diagnostic';
import { errorDiagnostic, throwIfErrors } from '#shared/errors/ne-error';
import { failureOf } from '../../model/cxx-names.ts';
import { machineKey, signatureKey } from '../../model/signatures.ts';
import type { Binding, Bindings, Definition, Reference, Signature } from '../../model/summary.ts';
import { ENTRY_NAMES, privateName } from '../../model/symbol-names.ts';
import { checkAbis } from './check-abis.ts';
import { checkLaterCpu } from './check-later-cpu.ts';
import { checkThrows } from './check-throws.ts';
import { findLooseCalls } from './loose-calls.ts';
import { findPointerTargets } from './pointer-targets.ts';
import { checkAllocator, findPrivateNames } from './private-names.ts';
import { checkStaticData } from './static-data.ts';
import { type BuiltInSymbols, type LinkModule, type Provider, SymbolTable } from './symbol-table.ts';
import { DECLARE_LIBC, undefinedSymbol } from './undefined-symbols.ts';

export interface Entry {
  name: string;
  signature: Signature;
}

export interface LinkPlan {
  /** Absent for a library. */
  entry?: Entry;
  /** For each module, in order; undefined where it can be compiled as it stands. */
  bindings: (Bindings | undefined)[];
  stubs: string[];
  /** Built-in symbols that only a weak reference asks for, which would not bring them out of their archive. */
  wanted: string[];
  /** One name for each function that needs an even address. */
  evenFunctions: string[];
}

const isOptional = (name: string): boolean => name.startsWith('ne_');
const ARCHIVES = { runtime: 'the runtime', libc: 'libc', cxx: 'the C++ library' };
const originOf = ({ from }: Provider): string => (typeof from === 'object' ? from.path : ARCHIVES[from]);

/** Says how to call the provider, unless the module already calls it that way. */
function callBinding(
  module: LinkModule,
  calls: Signature[],
  { definition: { signature }, from }: Provider,
): Binding | undefined {
  if (!signature) return undefined;
  const convention = typeof from === 'object' ? from.summary.abi.convention : 'sysv';
  const packsAlike = !signature.variadic || convention === module.summary.abi.convention;
  const key = machineKey(signature);
  return calls.every((call) => packsAlike && machineKey(call) === key)
    ? undefined
    : { is: 'function', signature, convention };
}

class Planner {
  readonly diagnostics: Diagnostic[] = [];
  readonly stubs = new Set<string>();
  readonly wanted = new Set<string>();
  absentEscapes = false;
  readonly #table: SymbolTable;
  readonly #sections: Set<string>;
  readonly #firstUses = new Map<string, string>();

  constructor(modules: LinkModule[], table: SymbolTable) {
    this.#table = table;
    this.#sections = new Set(modules.flatMap(({ summary }) => summary.sections));
  }

  bindReference(module: LinkModule, reference: Reference): Binding | undefined {
    const { name, kind, weak, calls } = reference;
    const provider = this.#table.find(name);
    if (!provider) return this.#bindUndefined(module, reference);
    if (weak && typeof provider.from === 'string') this.wanted.add(name);
    if ((kind === 'function') === (provider.definition.signature !== undefined))
      return callBinding(module, calls, provider);
    if (isOptional(name)) return { is: kind === 'function' ? 'pointer' : 'function-behind-pointer' };
    return this.#refuseKind(module, name, provider);
  }

  /** Only where the module's definition competes with another, and the linkers alone would get it wrong. */
  bindDefinition(module: LinkModule, { name, strength, signature, alignment }: Definition): Binding | undefined {
    const provider = this.#table.find(name);
    if (!provider || strength === 'strong') return undefined;
    if (provider.from === module) {
      const needed = this.#table.commonAlignment(name);
      return alignment && alignment < needed ? { is: 'aligned', alignment: needed } : undefined;
    }
    if (!signature !== !provider.definition.signature) return this.#refuseKind(module, name, provider);
    if (signature) return callBinding(module, [signature], provider);
    // Commons become weak symbols, of which a linker takes the first, whatever its size.
    return provider.definition.strength === 'common' ? { is: 'defined-elsewhere' } : undefined;
  }

  #bindUndefined(module: LinkModule, { name, kind, weak, calls, escapes }: Reference): Binding | undefined {
    if (isOptional(name)) {
      this.stubs.add(name);
      this.absentEscapes ||= escapes;
      return { is: 'absent' };
    }
    if (this.#sections.has(name.match(/^__(?:start|stop)_(.+)/)?.[1] ?? '')) return undefined;
    if (!this.#table.throws && module.summary.unwinding.onlyInHandlers.includes(name)) return undefined;
    // The C++ library comes with libc. Its headers work without it, until they would throw.
    const failure = kind === 'function' && !this.#table.withLibc && failureOf(name);
    if (failure) return { is: 'fatal', message: failure };
    if (!weak) this.diagnostics.push(undefinedSymbol(name, module, this.#table));
    // Wasm's linker wants modules to agree on a symbol's type even when it is null.
    const use = JSON.stringify([kind, calls.map(signatureKey)]);
    if (!this.#firstUses.has(name)) this.#firstUses.set(name, use);
    return this.#firstUses.get(name) === use ? undefined : { is: 'null' };
  }

  #refuseKind(module: LinkModule, name: string, provider: Provider): undefined {
    const [there, here] = provider.definition.signature ? ['a function', 'data'] : ['data', 'a function'];
    const message = `\`${name}\` is ${here} in ${module.path}, but ${there} in ${originOf(provider)}.`;
    this.diagnostics.push(errorDiagnostic('symbol_mismatch', message, { file: module.path, symbol: name }));
  }
}

function findEntry(table: SymbolTable, withLibc: boolean, diagnostics: Diagnostic[]): Entry | undefined {
  for (const name of ENTRY_NAMES) {
    const { definition, from } = table.find(name) ?? {};
    if (!definition || typeof from !== 'object') continue;
    const where = { file: from.path, symbol: name };
    if (!definition.signature) {
      const hint = `Define it as \`int32_t ${name}(int32_t argc, char *argv[])\`.`;
      diagnostics.push(errorDiagnostic('symbol_mismatch', `\`${name}\` is data, not a function.`, { ...where, hint }));
    } else if (name === 'main' && !withLibc) {
      const hint = `Name it \`ne_core_main\`, or declare libc. ${DECLARE_LIBC}`;
      diagnostics.push(
        errorDiagnostic('main_needs_libc', '`main` is the entry point only with libc.', { ...where, hint }),
      );
    } else return { name, signature: definition.signature };
  }
  return undefined;
}

function listEvenFunctions(modules: LinkModule[], table: SymbolTable): string[] {
  const byBody = new Map<string, string>();
  for (const name of modules.flatMap(({ summary }) => summary.evenFunctions)) {
    const provider = table.find(name);
    if (!provider?.definition.signature) continue;
    if (typeof provider.from === 'object') byBody.set(`${provider.definition.body} ${provider.from.path}`, name);
    else if (provider.from === 'cxx') byBody.set(name, name);
  }
  return [...byBody.values()];
}

export function planLink(modules: LinkModule[], builtIn: BuiltInSymbols, withLibc: boolean): LinkPlan {
  const table = new SymbolTable(modules, builtIn, withLibc);
  const planner = new Planner(modules, table);
  const found = modules.map((module) =>
    [
      ...module.summary.references.map((reference) => [reference.name, planner.bindReference(module, reference)]),
      ...module.summary.definitions.map((definition) => [definition.name, planner.bindDefinition(module, definition)]),
    ].filter((pair): pair is [string, Binding] => pair[1] !== undefined),
  );
  const entry = findEntry(table, withLibc, planner.diagnostics);
  const allocators = withLibc ? modules.flatMap((module) => checkAllocator(module, table)) : [];
  const pointerTargets = findPointerTargets(modules, table);
  throwIfErrors([
    ...planner.diagnostics,
    ...table.duplicates,
    ...allocators,
    ...checkAbis(modules, table, pointerTargets),
    ...checkThrows(modules, table),
    ...checkLaterCpu(modules),
    ...checkStaticData(modules, table),
  ]);
  const allLoose = findLooseCalls(modules, pointerTargets);
  const unwinds = table.throws;
  const allPrivate = findPrivateNames(modules, table);

  return {
    entry,
    bindings: modules.map(({ summary: { definitions, references, pointerCalls, unwinding } }, index) => {
      const symbols = found[index] ?? [];
      const guardPointerCalls = planner.absentEscapes && pointerCalls.length > 0;
      const privateNames = [...definitions, ...references]
        .map(({ name }) => name)
        .filter((name) => allPrivate.has(name));
      const looseCalls = allLoose[index] ?? [];
      const isRight =
        !guardPointerCalls &&
        [symbols, looseCalls, privateNames].every(({ length }) => length === 0) &&
        unwinding.lowered === unwinds;
      return isRight ? undefined : { symbols, guardPointerCalls, looseCalls, privateNames, unwinds };
    }),
    stubs: [...planner.stubs].sort(),
    wanted: [...planner.wanted].sort(),
    evenFunctions: listEvenFunctions(modules, table).map((name) => (allPrivate.has(name) ? privateName(name) : name)),
  };
}
