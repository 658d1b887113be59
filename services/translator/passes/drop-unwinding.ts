// Nothing may throw, so no handler can run.
//
//   invoke void @f() to label %next unwind label %cleanup    =>    call void @f()
//                                                                  br label %next
import * as ir from '../llvm/ir.ts';

export function dropUnwinding(module: ir.Module): void {
  ir.runLlvmPasses(module, 'function(lower-invoke,unreachableblockelim)');
  for (const fn of ir.definedFunctions(module)) {
    if (ir.hasPersonality(fn)) ir.setPersonality(fn, 0);
  }
  ir.runLlvmPasses(module, 'globaldce');
}
