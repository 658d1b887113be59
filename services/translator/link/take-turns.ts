// Lets a Wasm program's threads take turns. Binaryen's Asyncify gives each function that can reach a wait a way to save
// its locals and return, and to pick up again from there. runtime/wasi/turns.c is the other half.
import binaryen from 'binaryen';

const { i32, none } = binaryen;
const STACK_POINTER = '__stack_pointer';
/** Those that Binaryen's `stack-check` adds. */
const [STACK_TOP, STACK_BOTTOM] = ['__stack_base', '__stack_limit'];

function replaceImport(m: binaryen.Module, wanted: string, body: binaryen.ExpressionRef): void {
  for (let index = 0; index < m.getNumFunctions(); index++) {
    const { module, base, name, params, results } = binaryen.getFunctionInfo(m.getFunctionByIndex(index));
    if (module !== 'ne' || base !== wanted) continue;
    m.removeFunction(name);
    m.addFunction(name, params, results, [], body);
    return;
  }
}

function exportNames(m: binaryen.Module): string[] {
  return Array.from({ length: m.getNumExports() }, (_, at) => binaryen.getExportInfo(m.getExportByIndex(at)).name);
}

/** A thread's stack lies in the heap, so one that overflowed would not trap by itself. */
function checkStacks(m: binaryen.Module): void {
  m.runPasses(['stack-check']);
  m.removeGlobal(STACK_TOP);
  m.addGlobal(STACK_TOP, i32, true, m.i32.const(-1));
}

/** With `debug`, a report of a crash moves to a stack of its own, which the check would not allow. */
export function takeTurns(m: binaryen.Module, debug = false): void {
  const exported = exportNames(m);
  binaryen.setPassArgument('asyncify-ignore-imports', '1');
  // Below this level it would keep a local for every value, and save them all.
  binaryen.setOptimizeLevel(1);
  m.runPasses(['asyncify']);
  binaryen.setOptimizeLevel(0);
  if (!debug) checkStacks(m);
  const limit = debug ? m.nop() : m.global.set(STACK_BOTTOM, m.local.get(1, i32));
  replaceImport(m, 'get_stack', m.global.get(STACK_POINTER, i32));
  replaceImport(m, 'set_stack', m.block(null, [m.global.set(STACK_POINTER, m.local.get(0, i32)), limit], none));
  for (const name of exportNames(m).filter((each) => !exported.includes(each))) m.removeExport(name);
  m.runPasses(['translate-to-exnref']);
}
