// Makes symbols ones that all three object formats and linkers treat alike.
//
//   @n = common global i32 0                 =>    @n = weak global i32 0
//   define i32 @"?f@@YAHD@Z"(i8 signext)     =>    define i32 @"?f%40%%40%YAHD%40%Z"(i8)
import { objectName, privateName } from '../link/symbol-names.ts';
import * as ir from '../llvm/ir.ts';
import { respellSignatures } from './respell-signatures.ts';
import { argumentsOf } from './signature-of.ts';

const EXTENSIONS = ['signext', 'zeroext'];

/** ABIs disagree on who widens a small integer. Whoever sends one still does; whoever receives one does not rely on it. */
function distrustExtension(fn: ir.Value): void {
  if (ir.isDeclaration(fn)) ir.removeAttributes(fn, ir.ON_RESULT, EXTENSIONS);
  else if (!ir.isLocal(fn) || ir.users(fn).some((user) => !ir.onlyCalls(user, fn))) {
    for (const index of ir.parameters(fn).keys()) ir.removeAttributes(fn, ir.onParameter(index), EXTENSIONS);
  }
}

/** A struct that is passed by value lives in the caller's frame, so not every back end can give that up. */
function mustBeTail(call: ir.Value): boolean {
  if (ir.tailCallKind(call) !== ir.TailCall.must) return false;
  if (argumentsOf(call).every(({ memory }) => memory?.role !== 'byval')) return true;
  ir.setTailCallKind(call, ir.TailCall.none);
  return false;
}

export function prepareSymbols(module: ir.Module, privateNames: string[]): void {
  for (const fn of ir.functions(module)) distrustExtension(fn);
  const calls = ir.allCalls(module);
  for (const call of calls) {
    if (!mustBeTail(call)) ir.removeAttributes(call, ir.ON_RESULT, EXTENSIONS);
  }
  respellSignatures(module, calls);
  for (const global of ir.globals(module)) {
    const name = ir.nameOf(global);
    if (ir.isLocal(global) || name.startsWith('llvm.')) continue;
    if (ir.linkage(global) === ir.Linkage.common) ir.setLinkage(global, ir.Linkage.weak);
    // Hidden, so that no access goes through a table of addresses.
    if (ir.linkage(global) !== ir.Linkage.externalWeak) ir.setVisibility(global, ir.Visibility.hidden);
    const linkedAs = objectName(privateNames.includes(name) ? privateName(name) : name);
    if (linkedAs !== name) ir.setName(global, linkedAs);
  }
}
