// Decides what each name in a plug-in means. A definition is the plug-in's own. Any other name is looked for as a loader
// would: in the program, in libc, in the libraries that the plug-in needs, and then in whatever else may be open.
import { type Isolation, isolatedName, isolatedSection } from '../../../model/isolation.ts';
import type { Definition, Reference } from '../../../model/summary.ts';
import { HAD_HANDLER } from '../../../model/symbol-names.ts';
import { type BuiltInSymbols, type LinkModule, SymbolTable } from '../symbol-table.ts';
import { type Export, type Import, type Library, type OutlinedPlugIn, OWN_CALLS } from './libraries.ts';

export interface Scopes {
  /** The program, libc, and then the plug-ins. */
  libraries: Library[];
  isolations: Map<LinkModule, Isolation>;
}

/** These have no address on Wasm. */
const JUMPS = ['setjmp', 'longjmp'];

/** One scope's own definitions, with the winner for each name. */
class Scope {
  readonly #table: SymbolTable;

  constructor(modules: LinkModule[]) {
    this.#table = new SymbolTable(modules, { runtime: new Map(), libc: new Map() }, false);
  }

  find(name: string): Definition | undefined {
    return name === HAD_HANDLER ? undefined : this.#table.find(name)?.definition;
  }

  shows(name: string): boolean {
    const definition = this.find(name);
    return definition !== undefined && !definition.hidden;
  }

  /** Not what optimising may do away with, since nothing would then define it. */
  exportsOf(modules: LinkModule[], linkedAs = (name: string): string => name): Export[] {
    return modules
      .flatMap(({ summary }) => summary.definitions)
      .filter((each) => this.find(each.name) === each && !each.hidden && each.repeats !== 'if-used')
      .map((definition) => ({ definition, linkedAs: linkedAs(definition.name) }));
  }
}

/** Breadth first, without the plug-in itself. */
function allNeeds(plugIn: OutlinedPlugIn): OutlinedPlugIn[] {
  const found = new Set([plugIn]);
  for (const each of found) for (const need of each.needs) found.add(need);
  return [...found].slice(1);
}

export function resolveScopes(modules: LinkModule[], plugIns: OutlinedPlugIn[], builtIn: BuiltInSymbols): Scopes {
  const program = new Scope(modules);
  const scopes = new Map(plugIns.map((plugIn) => [plugIn, new Scope(plugIn.modules)]));
  const needs = new Map(plugIns.map((plugIn) => [plugIn, allNeeds(plugIn)]));
  const findBuiltIn = (name: string): Definition | undefined => builtIn.runtime.get(name) ?? builtIn.libc.get(name);
  const showing = (name: string, among: OutlinedPlugIn[] = []): OutlinedPlugIn[] =>
    among.filter((each) => scopes.get(each)?.shows(name));
  const isolations = new Map<LinkModule, Isolation>();
  const sharedAs = new Map<string, string>();

  /** C++ promises one static in an inline function, and one of each template, however many libraries repeat it. */
  const definedAs = (plugIn: OutlinedPlugIn, name: string): string => {
    const own = isolatedName(name, plugIn.id);
    const { repeats, hidden } = scopes.get(plugIn)?.find(name) ?? {};
    if (!repeats || hidden) return own;
    if (program.shows(name)) return name;
    if (!sharedAs.has(own)) {
      // First, since libraries may need each other.
      sharedAs.set(own, own);
      const below = needs.get(plugIn)?.find((each) => scopes.get(each)?.shows(name));
      if (below) sharedAs.set(own, definedAs(below, name));
    }
    return sharedAs.get(own) as string;
  };

  const describe = (plugIn: OutlinedPlugIn): Library => {
    const { id, missing } = plugIn;
    const scope = scopes.get(plugIn) as Scope;
    const sections = new Set(plugIn.modules.flatMap(({ summary }) => summary.sections));
    // What is opened together with it, by the plug-ins that need it.
    const relatives = new Set(plugIns.flatMap((user) => (user.needs.includes(plugIn) ? [user, ...user.needs] : [])));
    const [imports, ownCalls] = [new Map<string, Import>(), new Set<string>()];

    const usedAs = ({ name, kind, weak }: Reference): string => {
      if (scope.find(name)) return definedAs(plugIn, name);
      if (sections.has(/^__(?:start|stop)_(.+)/.exec(name)?.[1] ?? '')) return isolatedSection(name, id);
      if (program.shows(name)) return name;
      if (OWN_CALLS.has(name)) {
        ownCalls.add(name);
        return isolatedName(name, id);
      }
      if (findBuiltIn(name)) return name;
      const [needed] = showing(name, needs.get(plugIn));
      if (needed) return definedAs(needed, name);
      // A repeated definition may be a copy of the C++ library's.
      const others = showing(name, plugIns).filter(
        (each) => missing.has(name) || !scopes.get(each)?.find(name)?.repeats,
      );
      if (weak || (others.length === 0 && !missing.has(name))) return name;
      const provider = others.find((other) => relatives.has(other)) ?? others[0];
      const isFunction = kind === 'function';
      imports.set(name, { name, isFunction, provider, mayWait: isFunction && others.length <= 1 });
      return provider ? definedAs(provider, name) : isolatedName(name, id);
    };

    for (const module of plugIn.modules) {
      const definitions = module.summary.definitions.filter(({ name }) => scope.find(name));
      const names: Isolation['names'] = [
        ...definitions.map(({ name }): [string, string] => [name, definedAs(plugIn, name)]),
        ...module.summary.references.map((reference): [string, string] => [reference.name, usedAs(reference)]),
      ];
      const isShared = (own: Definition): boolean =>
        definedAs(plugIn, own.name) !== isolatedName(own.name, id) ||
        (scope.find(own.name) !== own && !(own.repeats && scope.find(own.name)?.repeats));
      isolations.set(module, {
        id,
        names: names.filter(([name, linkedAs]) => name !== linkedAs),
        shared: definitions.filter((own) => !own.signature && isShared(own)).map(({ name }) => name),
      });
    }
    const exports = plugIn.resident
      ? program.exportsOf(plugIn.resident)
      : scope.exportsOf(plugIn.modules, (name) => definedAs(plugIn, name));
    return { plugIn, exports, imports: [...imports.values()], ownCalls: [...ownCalls] };
  };

  const everyModule = [...modules, ...plugIns.flatMap((plugIn) => plugIn.modules)];
  const lookedUp = [...new Set(everyModule.flatMap(({ summary }) => summary.lookedUp ?? []))]
    .filter((name) => !program.find(name) && !JUMPS.includes(name))
    .flatMap((name) => findBuiltIn(name) ?? [])
    .map((definition) => ({ definition, linkedAs: definition.name }));
  const fixed = [program.exportsOf(modules), lookedUp].map((exports) => ({ exports, imports: [], ownCalls: [] }));
  return { libraries: [...fixed, ...plugIns.map(describe)], isolations };
}
