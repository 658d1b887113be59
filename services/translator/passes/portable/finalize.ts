// Removes what describes the author's machine and build rather than the program: local names, source paths, CPU and
// hardening attributes, linker directives, and sections that mean something to a linker.
//
//   define dllexport i32 @f(i32 %count) section "ne" #{ssp "target-cpu"="znver3"}    =>    define i32 @f(i32 %0)
import * as ir from '../../llvm/ir.ts';

const MACHINE_ATTRIBUTES = [
  ...['ssp', 'sspstrong', 'sspreq', 'safestack', 'shadowcallstack', 'speculative_load_hardening', 'uwtable'],
  ...['nonlazybind', 'nocf_check', 'noredzone', 'noimplicitfloat', 'alignstack', 'fn_ret_thunk_extern', 'jumptable'],
  ...[
    'sanitize_address',
    'sanitize_hwaddress',
    'sanitize_memory',
    'sanitize_memtag',
    'sanitize_thread',
    'vscale_range',
  ],
];

/** Only what helps optimisation. Other kinds hold source positions, or make the back end write sections. */
const KEPT_METADATA = [
  ...['tbaa', 'tbaa.struct', 'alias.scope', 'noalias', 'range', 'nonnull', 'noundef', 'align', 'invariant.load'],
  ...['dereferenceable', 'dereferenceable_or_null', 'prof', 'unpredictable', 'llvm.loop', 'llvm.access.group'],
];

const KEPT_LISTS = ['llvm.global_ctors', 'llvm.global_dtors', 'llvm.used', 'llvm.compiler.used'];

/** Sections that list constructors or destructors, which a later pass reads. */
export const STARTUP_SECTION: RegExp =
  /^(\.(?:preinit|init|fini)_array|\.ctors|\.dtors|__DATA,__mod_(?:init|term)_func|\.CRT\$XC[A-Z])(?:\.(\d+))?/;

/** A section whose bounds a program can ask for, by `__start_` and `__stop_`. The standard's "ne" is only a label. */
export function isProgramSection(name: string): boolean {
  return /^[A-Za-z_]\w*$/.test(name) && name !== 'ne';
}

function cleanAttributes(holder: ir.Value): void {
  ir.removeTextAttributes(holder);
  ir.removeAttributes(holder, ir.ON_FUNCTION, MACHINE_ATTRIBUTES);
}

function cleanFunction(fn: ir.Value): void {
  cleanAttributes(fn);
  ir.setSection(fn, '');
  if (ir.callingConvention(fn) !== ir.CallingConvention.fast) ir.setCallingConvention(fn, ir.CallingConvention.c);
}

function cleanInstructions(instructions: ir.Value[]): void {
  const cleanMetadata = ir.metadataFilter(KEPT_METADATA);
  for (const instruction of instructions) {
    cleanMetadata(instruction);
    if (!ir.isCallOrInvoke(instruction)) continue;
    cleanAttributes(instruction);
    if (ir.callConvention(instruction) !== ir.CallingConvention.fast) {
      ir.setCallConvention(instruction, ir.CallingConvention.c);
    }
  }
}

function cleanVariable(variable: ir.Value): void {
  const name = ir.nameOf(variable);
  const section = ir.section(variable);
  if (KEPT_LISTS.includes(name)) return;
  if (!isProgramSection(section) && !STARTUP_SECTION.test(section)) ir.setSection(variable, '');
  // Annotations, embedded bitcode and command lines. The dead code pass then takes the strings that they held.
  if (name.startsWith('llvm.')) {
    if (!ir.isDeclaration(variable)) ir.setInitializer(variable, ir.zero(ir.valueType(variable)));
    ir.setLinkage(variable, ir.isDeclaration(variable) ? ir.Linkage.external : ir.Linkage.private);
    ir.setName(variable, '');
  }
}

/** Returns the module's instructions, to save the next pass a walk. */
export function finalize(module: ir.Module, keepsDebugInfo = false): ir.Value[] {
  ir.clearModuleHeader(module);
  if (keepsDebugInfo) ir.keepOnlyDebugMetadata(module);
  else ir.eraseNamedMetadata(module);
  ir.rewriteIntrinsic(module, /^llvm\.var\.annotation/, () => undefined);
  ir.rewriteIntrinsic(module, /^llvm\.(ptr\.)?annotation/, (call) => ir.operand(call, 0));
  for (const fn of ir.functions(module)) {
    if (ir.intrinsicId(fn) === 0) cleanFunction(fn);
  }
  const instructions = ir.allInstructions(module);
  cleanInstructions(instructions);
  for (const variable of ir.variables(module)) cleanVariable(variable);
  for (const global of ir.globals(module)) {
    ir.setDllStorage(global, 0);
    ir.setPartition(global, '', 0);
    if (!ir.isAlias(global) && !keepsDebugInfo) ir.clearMetadata(global);
  }
  return instructions;
}

/** Last, since optimising makes new names. LLVM's own pass spares what `llvm.used` lists, which must have some name. */
export function stripNames(module: ir.Module): void {
  ir.runLlvmPasses(module, 'globaldce,strip');
  for (const global of ir.globals(module)) {
    if (ir.isLocal(global) && ir.nameOf(global) !== '') ir.setName(global, 'used');
  }
}

/** The portable form of a module that was finalized with its names and its debug information. */
export function strippedCopy(module: ir.Module): ir.Module {
  const copy = ir.cloneModule(module);
  ir.stripDebugInfo(copy);
  finalize(copy);
  stripNames(copy);
  return copy;
}
