// The loader's table, as runtime/libc/loader/library.h declares it. It is LLVM text, which joins the build as one more
// module, so all that it names is checked, bound and kept like anything else.
import { isolatedName, recordSection } from '../../../model/isolation.ts';
import { type Export, type Import, type Library, type OutlinedPlugIn, OWN_CALLS } from './libraries.ts';

const HEADER = `target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-unknown-linux-gnu"
%Symbol = type {ptr, ptr, i32, i32}
%Import = type {ptr, ptr, i64}
%Library = type {ptr, ptr, ptr, i64, ptr, ptr, ptr, ptr, [8 x i64]}`;
const BUILT_IN = 1;

const quoted = (text: string): string =>
  `"${text.replace(/[^\w .]/gu, (letter) => Buffer.from(letter).toString('hex').replace(/../g, '\\$&'))}"`;

class Table {
  readonly #lines: string[] = [HEADER];
  /** By name. A definition takes the place of a declaration. */
  readonly #symbols = new Map<string, string>();
  readonly #places: Map<OutlinedPlugIn | undefined, number>;

  constructor(libraries: Library[]) {
    this.#places = new Map(libraries.map(({ plugIn }, place) => [plugIn, place]));
  }

  /** Its own names start with a space, which no program's do. */
  #add(line: (name: string) => string): string {
    const name = `@" ${this.#lines.length}"`;
    this.#lines.push(line(name));
    return name;
  }

  #text(text: string): string {
    const value = `[${Buffer.byteLength(text) + 1} x i8] c${quoted(`${text}\0`)}`;
    return this.#add((name) => `${name} = private unnamed_addr constant ${value}`);
  }

  #list(type: string, items: string[]): string {
    const all = [...items, 'zeroinitializer'].map((item) => `${type} ${item}`);
    return this.#add((name) => `${name} = private constant [${all.length} x ${type}] [${all.join(', ')}]`);
  }

  #declare(symbol: string, line: (name: string) => string): string {
    const name = `@${quoted(symbol)}`;
    this.#symbols.set(name, line(name));
    return name;
  }

  #symbol({ definition: { name, signature, size = 0, threadLocal }, linkedAs }: Export): string {
    const kind = threadLocal ? 'thread_local global' : 'global';
    const global = this.#declare(linkedAs, (at) =>
      signature ? `declare void ${at}()` : `${at} = external ${kind} i8`,
    );
    const address = threadLocal
      ? this.#add((at) => `define internal ptr ${at}() nounwind { ret ptr ${global} }`)
      : global;
    return `{ptr ${this.#text(name)}, ptr ${address}, i32 ${size}, i32 ${threadLocal ? 1 : 0}}`;
  }

  #import({ name, isFunction, provider, mayWait }: Import, { id, paths }: OutlinedPlugIn): string {
    const shown = this.#text(name);
    if (!provider) {
      const fail = this.#declare('__dl_undefined', (at) => `declare void ${at}(ptr, ptr)`);
      const call = `call void ${fail}(ptr ${this.#text(paths[0] ?? '')}, ptr ${shown})`;
      this.#declare(isolatedName(name, id), (at) =>
        isFunction ? `define void ${at}() nounwind { ${call} unreachable }` : `${at} = global i8 0`,
      );
    }
    return `{ptr ${shown}, ptr ${provider ? this.#nameOf(provider) : 'null'}, i64 ${Number(mayWait)}}`;
  }

  #ownCall(name: string, plugIn: OutlinedPlugIn): void {
    const [result, ...types] = OWN_CALLS.get(name) ?? [];
    const parameters = types.map((type, index) => `${type} %p${index}`).join(', ');
    const callee = this.#declare(`__dl_${name}`, (at) => `declare ${result} ${at}(ptr, ${types.join(', ')})`);
    const body = `%r = call ${result} ${callee}(ptr ${this.#nameOf(plugIn)}, ${parameters}) ret ${result} %r`;
    this.#declare(isolatedName(name, plugIn.id), (at) => `define ${result} ${at}(${parameters}) nounwind { ${body} }`);
  }

  #nameOf(library: OutlinedPlugIn | number): string {
    return `@" library ${typeof library === 'number' ? library : this.#places.get(library)}"`;
  }

  addLibrary({ plugIn, exports, imports, ownCalls }: Library, place: number): string {
    const sorted = exports.toSorted((a, b) => Buffer.from(a.definition.name).compare(Buffer.from(b.definition.name)));
    const paths = (plugIn?.paths ?? []).map((path) => this.#text(path));
    const needs = [...(plugIn?.needs ?? []), BUILT_IN].map((need) => this.#nameOf(need));
    const bound = (end: string): string =>
      plugIn?.modules.length
        ? this.#declare(`__${end}_${recordSection(plugIn.id)}`, (at) => `${at} = external global i8`)
        : 'null';
    for (const name of ownCalls) this.#ownCall(name, plugIn as OutlinedPlugIn);
    const symbols = sorted.map((each) => this.#symbol(each));
    const imported = imports.map((each) => this.#import(each, plugIn as OutlinedPlugIn));
    const fields = [
      `ptr ${this.#list('ptr', paths)}`,
      `ptr ${plugIn?.problem ? this.#text(plugIn.problem) : 'null'}`,
      `ptr ${this.#list('%Symbol', symbols)}, i64 ${symbols.length}`,
      `ptr ${this.#list('ptr', needs)}`,
      `ptr ${this.#list('%Import', imported)}`,
      `ptr ${bound('start')}, ptr ${bound('stop')}`,
    ];
    this.#lines.push(
      `${this.#nameOf(place)} = internal global %Library {${fields.join(', ')}, [8 x i64] zeroinitializer}`,
    );
    return this.#nameOf(place);
  }

  /** `local_unnamed_addr` says that there is nothing to optimise. */
  finish(libraries: string[]): string {
    const items = [...libraries, 'null'].map((name) => `ptr ${name}`);
    const list = `@__dl_libraries = local_unnamed_addr constant [${items.length} x ptr] [${items.join(', ')}]`;
    return [...this.#lines, ...this.#symbols.values(), list].join('\n');
  }
}

export function writeTable(libraries: Library[]): Uint8Array {
  const table = new Table(libraries);
  return Buffer.from(table.finish(libraries.map((library, place) => table.addLibrary(library, place))));
}
