// The C API cannot ask for function sections or an exception model, and without the latter the Wasm back end drops
// setjmp's handlers silently. So machines are made as llc makes them: from LLVM's command-line flags.
import type { Target } from '../../../shared/targets.ts';
import { TARGET_TABLE } from '../toolchain/target-table.ts';
import { bind, type Layout, type Machine, type Module, Out, takeMessage } from './ffi.ts';
import { hollowVariables } from './hollow-variables.ts';
import { runLlvmPasses, setTriple, takeBuffer } from './module.ts';

const registerFlags = bind('_ZN4llvm7codegen20RegisterCodeGenFlagsC1Ev', 'void', 'memory');
const parseFlags = bind('LLVMParseCommandLineOptions', 'void', 'int', 'string[]', 'string');
const createFromFlags = bind(
  '_ZN4llvm7codegen28createTargetMachineForTripleENS_9StringRefENS_15CodeGenOptLevelE',
  'expected',
  'string',
  'size',
  'int',
);
const createLayout = bind('LLVMCreateTargetDataLayout', 'Layout', 'Machine');
const setLayout = bind('LLVMSetModuleDataLayout', 'void', 'Module', 'Layout');
const emit = bind('LLVMTargetMachineEmitToMemoryBuffer', 'bool', 'Machine', 'Module', 'int', 'memory', 'memory');

const OPTIMISE = 2;
const OBJECT_FILE = 1;

interface Generator {
  machine: Machine;
  layout: Layout;
}

/** Flags accumulate, so each machine has those of the machines made before it too. */
function generator(target: Target, flags: string[]): Generator {
  const { triple, backEnd } = TARGET_TABLE[target];
  for (const part of ['TargetInfo', 'Target', 'TargetMC', 'AsmPrinter'])
    bind(`LLVMInitialize${backEnd}${part}`, 'void')();
  parseFlags(flags.length + 1, ['ne-cloud', ...flags], '');
  const made = createFromFlags(triple, triple.length, OPTIMISE);
  if (made.failed & 1) throw new Error(`This LLVM cannot generate code for ${triple}`);
  const machine = made.value as Machine;
  return { machine, layout: createLayout(machine) };
}

registerFlags(new Uint8Array(1));

const GENERATORS: Record<Target, Generator> = {
  'x86-64': generator('x86-64', [
    '-function-sections',
    '-data-sections',
    '-relocation-model=static',
    // Only x86-64 converts between floats and a wider `_BitInt` unasked.
    '-expand-fp-convert-bits=128',
    // Debug information is thrown away, and checking it would end the process on a broken module.
    '-disable-auto-upgrade-debug-info',
  ]),
  arm64: generator('arm64', []),
  wasm: generator('wasm', [
    '-wasm-enable-sjlj',
    '-exception-model=wasm',
    '-wasm-use-legacy-eh=false',
    '-mattr=+exception-handling',
  ]),
};
/** Only for a module with a guaranteed tail call, so that other programs do not need the feature of their engine. */
const WASM_WITH_TAIL_CALLS = generator('wasm', ['-mattr=+tail-call']);

/** The three targets agree on the size and alignment of every type, so one layout stands for all. */
export const targetLayout: Layout = GENERATORS['x86-64'].layout;

export const targetLayoutText: string = takeMessage(
  bind('LLVMCopyStringRepOfTargetData', 'Opaque', 'Layout')(targetLayout),
);

/** Optimises as `clang -O2` does, with the costs of the canonical machine. */
export function optimiseAtO2(module: Module): void {
  runLlvmPasses(module, 'default<O2>', GENERATORS['x86-64'].machine);
}

export function generateObject(module: Module, target: Target, tailCalls: boolean): Uint8Array {
  const { machine, layout } = target === 'wasm' && tailCalls ? WASM_WITH_TAIL_CALLS : GENERATORS[target];
  setTriple(module, TARGET_TABLE[target].triple);
  setLayout(module, layout);
  if (target === 'wasm') hollowVariables(module);
  const [message, object] = [new Out(), new Out()];
  if (emit(machine, module, OBJECT_FILE, message.slot, object.slot)) throw new Error(takeMessage(message.value));
  return takeBuffer(object.value);
}
