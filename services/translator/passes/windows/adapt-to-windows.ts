// Windows may overwrite what lies below the stack pointer, wants a large frame touched page by page, and moves the
// program, so that an absent symbol cannot be found by its distance.
//
//   define void @f()                          =>    define void @f() noredzone "probe-stack"="inline-asm"
//   declare extern_weak dso_local void @g()   =>    declare extern_weak void @g()
import * as ir from '../../llvm/ir.ts';

export function adaptToWindows(module: ir.Module): void {
  const care = [ir.flagAttribute('noredzone'), ir.textAttribute('probe-stack', 'inline-asm')];
  for (const fn of ir.definedFunctions(module)) ir.addAttributes(fn, ir.ON_FUNCTION, care);
  // LLVM's C API cannot take `dso_local` away, so each is declared anew.
  for (const global of ir.globals(module)) {
    if (ir.linkage(global) !== ir.Linkage.externalWeak) continue;
    const type = ir.valueType(global);
    const fresh = ir.isFunction(global) ? ir.addFunction(module, '', type) : ir.addVariable(module, type, '');
    ir.setLinkage(fresh, ir.Linkage.externalWeak);
    ir.replaceGlobal(global, fresh);
  }
}
