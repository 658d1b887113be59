// The C API cannot ask for function sections or an exception model, and without the latter the Wasm back end drops
// setjmp's handlers silently. So machines are made as llc makes them: from LLVM's command-line flags.
import type { Target } from '#shared/targets';
import { TARGET_TABLE } from '../model/target-table.ts';
import { perContext } from './context.ts';
import { bind, type Layout, type Machine, type Module, Out, takeMessage } from './ffi.ts';
import { hollowVariables } from './hollow-variables.ts';
import { runLlvmPasses, setTriple, takeBuffer } from './module.ts';

const registerFlags = bind('_ZN4llvm7codegen20RegisterCodeGenFlagsC1Ev', 'void', 'memory');
const resetFlags = bind('_ZN4llvm2cl25ResetAllOptionOccurrencesEv', 'void');
const parseFlags = bind('LLVMParseCommandLineOptions', 'void', 'int', 'string[]', 'string');
const createFromFlags = bind(
  '_ZN4llvm7codegen28createTargetMachineForTripleENS_9StringRefENS_15CodeGenOptLevelE',
  'expected',
  'string',
  'size',
  'int',
);
const disposeMachine = bind('LLVMDisposeTargetMachine', 'void', 'Machine');
const createLayout = bind('LLVMCreateTargetDataLayout', 'Layout', 'Machine');
const parseLayout = bind('LLVMCreateTargetData', 'Layout', 'string');
const disposeLayout = bind('LLVMDisposeTargetData', 'void', 'Layout');
const assignLayout = bind('_ZN4llvm10DataLayoutaSERKS0_', 'void', 'Layout', 'Layout');
const emit = bind('LLVMTargetMachineEmitToMemoryBuffer', 'bool', 'Machine', 'Module', 'int', 'memory', 'memory');

const OPTIMISE = 2;
const OBJECT_FILE = 1;
/** A TargetMachine begins with its vtable, its target and its layout. */
const LAYOUT_IN_MACHINE = 16;

/** These stay in force once a machine is made, and reading a module depends on the last. */
const FLAGS = [
  '-function-sections',
  '-data-sections',
  // A variable that nothing reaches may point to code that is left out, so it must not share a section with one in use.
  '-enable-global-merge=false',
  '-relocation-model=static',
  // Only x86-64 converts between floats and a wider `_BitInt` unasked.
  '-expand-fp-convert-bits=128',
  // An inlined function's arrays stay on the stack for as long as its caller runs, which unoptimised code may not survive.
  '-inline-max-stacksize=1024',
  // Debug information is thrown away, and checking it would end the process on a broken module.
  '-disable-auto-upgrade-debug-info',
];

/**
 * A machine serves one module. It remembers things by address, such as the globals that `llvm.used` listed, and a later
 * module's global that came to lie there would be taken for the same one. So a used machine's output depends on its past.
 */
function withMachine<T>(target: Target, moreFlags: string[], use: (machine: Machine) => T): T {
  const { triple, machineFlags } = TARGET_TABLE[target];
  const commandLine = ['ne-cloud', ...FLAGS, ...machineFlags, ...moreFlags];
  resetFlags();
  parseFlags(commandLine.length, commandLine, '');
  const made = createFromFlags(triple, triple.length, OPTIMISE);
  if (made.failed & 1) throw new Error(`This LLVM cannot generate code for ${triple}`);
  try {
    return use(made.value as Machine);
  } finally {
    disposeMachine(made.value as Machine);
  }
}

registerFlags(new Uint8Array(1));
for (const { backEnd } of Object.values(TARGET_TABLE)) {
  for (const part of ['TargetInfo', 'Target', 'TargetMC', 'AsmPrinter'])
    bind(`LLVMInitialize${backEnd}${part}`, 'void')();
}
// For the assembly in runtime/wasi.
bind('LLVMInitializeWebAssemblyAsmParser', 'void')();

/** The targets agree on the size and alignment of every type, so one layout stands for all. */
export const targetLayoutText: string = takeMessage(
  bind('LLVMCopyStringRepOfTargetData', 'Opaque', 'Layout')(withMachine('x86-64', [], createLayout)),
);

export const targetLayout: () => Layout = perContext(() => parseLayout(targetLayoutText), disposeLayout);

/** For those of LLVM's passes that ask what the machine has. */
export function runMachinePasses(module: Module, target: Target, passes: string): void {
  withMachine(target, [], (machine) => runLlvmPasses(module, passes, machine));
}

/** Optimises as `clang -O2` does, with the costs of the canonical machine. */
export const optimiseAtO2 = (module: Module): void => runMachinePasses(module, 'x86-64', 'default<O2>');

/** A machine imposes its layout on the module that it compiles, and LLVM has no setter for it. */
function replaceLayout(machine: Machine, text: string): void {
  const layout = parseLayout(text);
  assignLayout((machine + LAYOUT_IN_MACHINE) as Layout, layout);
  disposeLayout(layout);
}

export function generateObject(module: Module, target: Target, moreFlags: string[] = []): Uint8Array {
  const { triple, format, layout } = TARGET_TABLE[target];
  setTriple(module, triple);
  if (format === 'wasm') hollowVariables(module);
  return withMachine(target, moreFlags, (machine) => {
    if (layout) replaceLayout(machine, layout);
    const [message, object] = [new Out(), new Out()];
    if (emit(machine, module, OBJECT_FILE, message.slot, object.slot)) throw new Error(takeMessage(message.value));
    return takeBuffer(object.value);
  });
}
