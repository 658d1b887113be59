// A Wasm object spells out every zero of a variable, so `int table[10000][10000]` would be 400 MB to write, cache and
// link. Alignment takes no room in an object, and the linker keeps variables in order, so a row of bytes can stand in.
//
//   @t = global [9 MiB] zeroinitializer    =>    @t = global i8 0, align 1 MiB      and nine more such bytes after it
import { Linkage, Visibility } from './enums.ts';
import type { Module, Value } from './ffi.ts';
import * as globals from './globals.ts';
import { alignment, integer, isCompoundConstant, isZero, nameOf, setAlignment, setName, users } from './values.ts';

const STEP = 2 ** 20;
const SMALLEST = 8 * STEP;

function isAliased(value: Value): boolean {
  return users(value).some((user) => globals.isAlias(user) || (isCompoundConstant(user) && isAliased(user)));
}

function addByte(module: Module, name: string, linkage: number): Value {
  const byte = globals.defineVariable(module, name, integer(8, 0), linkage);
  setAlignment(byte, STEP);
  return byte;
}

function hollow(module: Module, variable: Value, size: number): Value[] {
  const isLocal = globals.isLocal(variable);
  const name = isLocal ? '__ne_hollow' : nameOf(variable);
  setName(variable, '');
  const first = addByte(module, name, isLocal ? Linkage.internal : globals.linkage(variable));
  if (!isLocal) globals.setVisibility(first, Visibility.hidden);
  // The code keeps a declaration of the full size, or LLVM would reason from the one byte. Both spell the same symbol.
  setName(globals.makeDeclaration(module, variable), `\x01${nameOf(first)}`);
  return Array.from({ length: Math.ceil(size / STEP) }, () => addByte(module, '', Linkage.internal));
}

export function hollowVariables(module: Module): void {
  const bytes = globals.variables(module).flatMap((variable) => {
    const value = globals.initializer(variable);
    const size = value && isZero(value) ? globals.variableSize(variable) : 0;
    if (size < SMALLEST || alignment(variable) > STEP || globals.section(variable) !== '') return [];
    return isAliased(variable) ? [] : hollow(module, variable, size);
  });
  if (bytes.length > 0) globals.retain(module, [...globals.takeList(module, 'llvm.used'), ...bytes]);
}
