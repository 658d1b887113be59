// Makes symbols ones that all the object formats and linkers treat alike.
//
//   @n = common global i32 0         =>    @n = weak global i32 0
//   define i32 @"?f@@YAHD@Z"(i8)     =>    define i32 @"?f%40%%40%YAHD%40%Z"(i8)

import * as ir from '../../llvm/ir.ts';
import { objectName, privateName } from '../../model/symbol-names.ts';

export function prepareSymbols(module: ir.Module, privateNames: string[]): void {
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
