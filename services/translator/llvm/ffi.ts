// The only file that knows that a handle is an address. The rest of the binding gets typed functions from `bind`.
import koffi from 'koffi';
import { findLlvm } from '../toolchain/find-llvm.ts';

declare const brand: unique symbol;
type Handle<Name extends string> = number & { readonly [brand]: Name };

export type Context = Handle<'Context'>;
export type Module = Handle<'Module'>;
export type Value = Handle<'Value'>;
export type Type = Handle<'Type'>;
export type Block = Handle<'Block'>;
export type Attribute = Handle<'Attribute'>;
export type Layout = Handle<'Layout'>;
export type Machine = Handle<'Machine'>;
/** Anything else that LLVM owns: a use, a builder, a buffer, a string. */
export type Opaque = Handle<'Opaque'>;

interface Kinds {
  Context: Context;
  Module: Module;
  Value: Value;
  'Value?': Value | 0;
  Type: Type;
  Block: Block;
  'Block?': Block | 0;
  Attribute: Attribute;
  'Attribute?': Attribute | 0;
  Layout: Layout;
  Machine: Machine;
  'Machine?': Machine | 0;
  Opaque: Opaque;
  'Opaque?': Opaque | 0;
  'Value[]': Value[];
  'Type[]': Type[];
  'string[]': string[];
  memory: ArrayBufferView;
  string: string;
  bool: boolean;
  int: number;
  size: number;
  void: undefined;
  /** A C++ result that comes back through a hidden pointer. */
  expected: { value: number; failed: number };
}

const C_TYPES: Partial<Record<keyof Kinds, string | ReturnType<typeof koffi.struct>>> = {
  'Value[]': 'uintptr_t *',
  'Type[]': 'uintptr_t *',
  'string[]': 'const char **',
  memory: 'void *',
  string: 'const char *',
  bool: 'bool',
  int: 'int',
  size: 'int64_t',
  void: 'void',
  // Padded past 16 bytes, which makes every C ABI return it the way C++ returns llvm::Expected.
  expected: koffi.struct({ value: 'uintptr_t', failed: 'uint8_t', padding: koffi.array('uint8_t', 23) }),
};

const library = koffi.load(findLlvm().library);

export function bind<Result extends keyof Kinds, Parameters extends (keyof Kinds)[]>(
  symbol: string,
  result: Result,
  ...parameters: Parameters
): (...values: { [Index in keyof Parameters]: Kinds[Parameters[Index]] }) => Kinds[Result] {
  const toC = (kind: keyof Kinds) => C_TYPES[kind] ?? 'uintptr_t';
  return library.func(symbol, toC(result), parameters.map(toC));
}

/** Calls a function that fills in `count` handles. */
export function collect<T extends number>(count: number, fill: (into: BigUint64Array) => void): T[] {
  if (count === 0) return [];
  const slots = new BigUint64Array(count);
  fill(slots);
  return Array.from(slots, Number) as T[];
}

/** A place for one out-parameter. */
export class Out<T extends number = Opaque> {
  readonly slot = new BigUint64Array(1);

  get value(): T {
    return Number(this.slot[0]) as T;
  }
}

export function copyBytes(start: Opaque, length: number): Uint8Array {
  return length === 0 ? new Uint8Array() : new Uint8Array(koffi.view(BigInt(start), length)).slice();
}

/** Calls a function that returns characters and writes their count. */
export function countedString(get: (length: BigUint64Array) => Opaque): string {
  const length = new Out<number>();
  const start = get(length.slot);
  return length.value === 0 ? '' : Buffer.from(koffi.view(BigInt(start), length.value)).toString();
}

const disposeMessage = bind('LLVMDisposeMessage', 'void', 'Opaque');

/** Reads a string that LLVM allocated for us, and frees it. */
export function takeMessage(message: Opaque): string {
  if (!message) return '';
  const text: string = koffi.decode(BigInt(message), 'char', -1);
  disposeMessage(message);
  return text;
}

/** Lists one of LLVM's linked lists. It is a copy, so a pass may change the list while it goes through it. */
export function chain<T extends number>(first: T | 0, next: (item: T) => T | 0): T[] {
  const items: T[] = [];
  for (let item = first; item !== 0; item = next(item as T)) items.push(item as T);
  return items;
}
