import type { Diagnostic } from '#shared/errors/diagnostic';
import { errorDiagnostic } from '#shared/errors/ne-error';
import type { Definition, Summary } from '../../model/summary.ts';
import { ENDS_THREAD, RAISE } from '../../model/symbol-names.ts';

export interface LinkModule {
  path: string;
  summary: Summary;
}

/** The symbols of the archives that the toolchain brings. */
export interface BuiltInSymbols {
  runtime: Map<string, Definition>;
  libc: Map<string, Definition>;
  /** Only for a program that needs it. */
  cxx?: Map<string, Definition>;
}

export interface Provider {
  definition: Definition;
  from: LinkModule | keyof BuiltInSymbols;
}

const RANK = { strong: 2, common: 1, weak: 0 };

function beats(challenger: Definition, holder: Definition): boolean {
  if (challenger.strength !== holder.strength) return RANK[challenger.strength] > RANK[holder.strength];
  return challenger.strength === 'common' && (challenger.size ?? 0) > (holder.size ?? 0);
}

/** Picks each symbol's definition as the linkers will: the modules' first, and only then the archives'. */
export class SymbolTable {
  readonly duplicates: Diagnostic[] = [];
  /** Whether any code in the program can throw. */
  readonly throws: boolean;
  readonly #own = new Map<string, Provider & { from: LinkModule }>();
  readonly #commonAlignments = new Map<string, number>();
  readonly #builtIn: BuiltInSymbols;
  readonly withLibc: boolean;
  readonly #linksLibc: boolean;

  constructor(modules: LinkModule[], builtIn: BuiltInSymbols, withLibc: boolean) {
    this.#builtIn = builtIn;
    this.withLibc = withLibc;
    this.#linksLibc = withLibc || modules.some(({ summary }) => summary.needsMaths);
    for (const module of modules) {
      for (const definition of module.summary.definitions) this.#add(definition, module);
    }
    const raises = ({ summary }: LinkModule): boolean => summary.references.some(({ name }) => name === RAISE);
    const endsThread = ({ summary }: LinkModule): boolean =>
      summary.references.some(({ name }) => ENDS_THREAD.test(name));
    const unwindsThreads =
      withLibc && modules.some(endsThread) && modules.some(({ summary }) => summary.unwinding.lowered);
    this.throws = builtIn.cxx !== undefined || modules.some(raises) || unwindsThreads;
  }

  #add(definition: Definition, from: LinkModule): void {
    const { name, alignment } = definition;
    if (alignment) this.#commonAlignments.set(name, Math.max(alignment, this.commonAlignment(name)));
    const holder = this.#own.get(name);
    if (!holder || beats(definition, holder.definition)) this.#own.set(name, { definition, from });
    else if (definition.strength === 'strong') {
      const message = `\`${name}\` is defined in both ${holder.from.path} and ${from.path}.`;
      this.duplicates.push(errorDiagnostic('duplicate_symbol', message, { file: from.path, symbol: name }));
    }
  }

  find(name: string): Provider | undefined {
    const fromArchive = (from: keyof BuiltInSymbols): Provider | undefined => {
      const definition = this.#builtIn[from]?.get(name);
      return definition && { definition, from };
    };
    return (
      this.#own.get(name) ??
      fromArchive('cxx') ??
      fromArchive('runtime') ??
      (this.withLibc ? fromArchive('libc') : undefined)
    );
  }

  /** In the archives that the linker gets, which hold libc for its maths even when it is not declared. */
  findBuiltIn(name: string): Definition | undefined {
    return this.#builtIn.runtime.get(name) ?? (this.#linksLibc ? this.#builtIn.libc.get(name) : undefined);
  }

  /** The most that any module asks of a common symbol. */
  commonAlignment(name: string): number {
    return this.#commonAlignments.get(name) ?? 1;
  }

  isInLibc(name: string): boolean {
    return this.#builtIn.libc.has(name);
  }
}
