// Changes nothing. Finds all that would not behave the same on every target, each with its function and its fix.
import type { Code } from '#shared/errors/codes';
import type { Diagnostic } from '#shared/errors/diagnostic';
import { errorDiagnostic } from '#shared/errors/ne-error';
import * as ir from '../../llvm/ir.ts';
import type { SourceAbi } from '../../model/source-abi.ts';
import { inMebibytes, MOST_STATIC_BYTES } from '../../model/static-limit.ts';
import { isReserved } from '../../model/symbol-names.ts';
import { sourceOf } from '../debug/locate-faults.ts';
import { hasItaniumExceptions } from '../exceptions/drop-handlers.ts';
import { barrierSources } from '../lower/remove-barriers.ts';
import { isFragile } from '../lower/split-odd-vectors.ts';
import { STARTUP_SECTION } from '../portable/finalize.ts';
import { CPU_INTRINSIC, MATHS_INTRINSIC, ODD_INTEGER_INTRINSIC, PORTABLE_INTRINSIC } from './portable-intrinsics.ts';

/** What the function or variable does, as the end of a sentence. */
type Violation = [code: Code, deed: string, hint?: string];

const THROWERS = /^(__cxa_(re)?throw|_CxxThrowException|_Unwind_(RaiseException|Resume)|__cxa_bad_(cast|typeid))$/;
/** C, fast, cold, preserve_most, preserve_all, cxx_fast_tls, preserve_none and x86-64 System V: all can become C's. */
const CONVENTIONS = [0, 8, 9, 14, 15, 17, 21, 78];
const UNWINDING_OPCODES = [61, 62, 63, 64, 65];
const QUAD_MATHS: Violation = [
  'not_portable',
  'does library maths on a 128-bit floating-point number',
  'Use `double`, or compile with `--target=x86_64-linux-gnu -mlong-double-64`.',
];
const ODD_VECTOR: Violation = [
  'not_portable',
  'has a vector of odd integers, such as <24 x i7>, as a result, in a struct or an array, or in a variadic call',
  'Make its length a power of two, or its lanes 8, 16, 32 or 64 bits wide.',
];
const SCALABLE_VECTORS: Violation = [
  'not_portable',
  "uses scalable vectors, whose length is the CPU's",
  'Compile without the `-mcpu` or `-march` that turns on SVE.',
];
const ATOMIC_EXTREMES: number[] = Object.values(ir.AtomicExtreme);
const ORDINARY_TYPES: number[] = Object.values(ir.TypeKind).filter((kind) => kind !== ir.TypeKind.x86Fp80);

function typeViolation(type: ir.Type): Violation | undefined {
  const kind = ir.typeKind(type);
  if (kind === ir.TypeKind.x86Fp80) return ['long_double', 'computes with x86_fp80, the 80-bit `long double`'];
  if (kind === ir.SCALABLE_VECTOR_KIND) return SCALABLE_VECTORS;
  if (!ORDINARY_TYPES.includes(kind)) return ['not_portable', `uses the type ${ir.printType(type)}`];
  if (ir.containedTypes(type).some(isFragile)) return ODD_VECTOR;
  if (kind === ir.TypeKind.pointer && ir.addressSpace(type) !== 0) {
    return ['address_space', `uses address space ${ir.addressSpace(type)}`];
  }
  return undefined;
}

function isQuad(type: ir.Type): boolean {
  return ir.typeKind(ir.scalarType(type)) === ir.TypeKind.fp128;
}

function intrinsicViolation(call: ir.Value, name: string): Violation | undefined {
  if (name.endsWith('mxcsr')) {
    const hint =
      'Do without `_mm_getcsr` and `_mm_setcsr`: rounding is always to nearest, and nothing is flushed to zero.';
    return ['cpu_intrinsic', 'depends on the floating-point environment, which Wasm lacks', hint];
  }
  if (CPU_INTRINSIC.test(name)) return ['cpu_intrinsic', `calls ${name}`];
  if (name.startsWith('llvm.experimental.constrained.')) {
    const hint = 'Remove `#pragma STDC FENV_ACCESS`, `-frounding-math` and `-ffp-model=strict`.';
    return ['not_portable', 'depends on the floating-point environment, which Wasm lacks', hint];
  }
  if (name.startsWith('llvm.eh.sjlj.'))
    return ['not_portable', `calls ${name}`, 'Use setjmp and longjmp from <setjmp.h>.'];
  if (name.startsWith('llvm.vscale.')) return SCALABLE_VECTORS;
  if (!PORTABLE_INTRINSIC.test(name)) return ['not_portable', `calls ${name}`];
  if (ODD_INTEGER_INTRINSIC.test(name)) {
    return ['not_portable', `calls ${name}, with an integer of a width that libm lacks`, 'Use a 32-bit integer.'];
  }
  if (name.startsWith('llvm.frameaddress') && !ir.isZero(ir.operand(call, 0))) {
    return ['not_portable', "reads its callers' frames"];
  }
  // A `switch` has a table of its own. A function's place cannot be an offset from data on Wasm.
  if (name.startsWith('llvm.load.relative') && ir.isInstruction(ir.operand(call, 0))) {
    return [
      'not_portable',
      'calls through a relative vtable',
      'Compile with `-fno-experimental-relative-c++-abi-vtables`.',
    ];
  }
  return MATHS_INTRINSIC.test(name) && isQuad(ir.typeOf(ir.operand(call, 0))) ? QUAD_MATHS : undefined;
}

function passesFragile(call: ir.Value): boolean {
  const unnamed = ir.isVariadic(ir.callType(call)) ? ir.callArguments(call) : [];
  return [call, ...unnamed].some((value) => isFragile(ir.typeOf(value)));
}

function callViolation(call: ir.Value): Violation | undefined {
  const callee = ir.callee(call);
  if (ir.isInlineAssembly(callee)) {
    return barrierSources(call) ? undefined : ['inline_assembly', 'holds inline assembly'];
  }
  if (!CONVENTIONS.includes(ir.callConvention(call))) {
    return [
      'not_portable',
      'calls by a special calling convention',
      'Remove the attribute that asks for it, such as `ms_abi`.',
    ];
  }
  // The thunk of a variadic virtual function, whose name begins _ZT, states the real signature. Others need not.
  const forwards = ir.tailCallKind(call) === ir.TailCall.must && ir.isVariadic(ir.callType(call));
  if (forwards && !ir.nameOf(ir.functionOf(call)).startsWith('_ZT')) {
    const deed = 'passes on arguments that it does not name, as a pointer to a virtual function does on Windows';
    return ['not_portable', deed, 'Compile with `--target=x86_64-linux-gnu`.'];
  }
  if (ir.isFunction(callee) && ir.intrinsicId(callee) !== 0) return intrinsicViolation(call, ir.nameOf(callee));
  if (passesFragile(call)) return ODD_VECTOR;
  return ir.operandBundleCount(call) > 0
    ? ['not_portable', 'makes a call with an operand bundle', 'Compile without sanitizers and control-flow checks.']
    : undefined;
}

function callsLibraryMaths(instruction: ir.Value, opcode: number): boolean {
  if (opcode === ir.Opcode.atomicrmw) return ATOMIC_EXTREMES.includes(ir.atomicOperation(instruction));
  return opcode === ir.Opcode.frem;
}

function instructionViolation(instruction: ir.Value, opcode: number): Violation | undefined {
  if (opcode === ir.Opcode.call || opcode === ir.Opcode.invoke) return callViolation(instruction);
  if (opcode === ir.Opcode.callbr) return ['inline_assembly', 'holds an `asm goto`'];
  if (callsLibraryMaths(instruction, opcode) && isQuad(ir.typeOf(instruction))) return QUAD_MATHS;
  return UNWINDING_OPCODES.includes(opcode) ? ['exceptions', 'unwinds the stack'] : undefined;
}

/** Those that may be of a type that the result's does not give away. Asking for them all is a tenth of a module's passes. */
function tellingOperands(instruction: ir.Value, opcode: number): ir.Value[] {
  const isArithmetic = opcode >= ir.Opcode.add && opcode <= ir.Opcode.xor;
  if (isArithmetic || opcode === ir.Opcode.getelementptr || opcode === ir.Opcode.phi) return [];
  const hasOneType = opcode === ir.Opcode.load || (opcode >= ir.Opcode.trunc && opcode <= ir.Opcode.icmp);
  return hasOneType ? [ir.operand(instruction, 0)] : ir.operands(instruction);
}

function functionViolation(fn: ir.Value): Violation | undefined {
  if (ir.findAttribute(fn, ir.ON_FUNCTION, 'naked')) return ['inline_assembly', 'is naked'];
  if (ir.hasPrefixData(fn) || ir.hasPrologueData(fn)) {
    return ['not_portable', 'has raw bytes before its code', 'Compile without sanitizers.'];
  }
  if (ir.garbageCollector(fn)) return ['not_portable', 'names a garbage collector'];
  if (CONVENTIONS.includes(ir.callingConvention(fn))) return undefined;
  return [
    'not_portable',
    'has a special calling convention',
    'Remove the attribute that asks for it, such as `ms_abi`.',
  ];
}

/** Windows' linker sorts `.list$a`, `.list$m` and `.list$z` into one section, and programs walk from end to end. */
function sectionViolation(variable: ir.Value): Violation | undefined {
  const section = ir.section(variable);
  if (!section.includes('$') || STARTUP_SECTION.test(section)) return undefined;
  return [
    'not_portable',
    `is in the section ${section}, which only Windows gives its meaning`,
    'Compile with `--target=x86_64-linux-gnu`, and find the ends of a section by `__start_` and `__stop_`.',
  ];
}

/** The link would refuse it too, but only once code generation had started on it, and its name was gone. */
function sizeViolation(variable: ir.Value): Violation | undefined {
  const size = ir.isDeclaration(variable) ? 0 : ir.variableSize(variable);
  if (size <= MOST_STATIC_BYTES) return undefined;
  const room = inMebibytes(MOST_STATIC_BYTES);
  return ['static_data_too_large', `takes ${inMebibytes(size)}, and a program has room for ${room} of static data`];
}

/** What is wrong with using this declaration. */
function useViolation(name: string, user: ir.Value, declaration: ir.Value, abi: SourceAbi): Violation | undefined {
  if (THROWERS.test(name)) return ['exceptions', `throws an exception (${name}), and not in the Itanium ABI`];
  if (name !== 'setjmp') return undefined;
  if (!ir.onlyCalls(user, declaration)) return ['not_portable', 'takes the address of setjmp', 'Call setjmp directly.'];
  const hint = 'Compile with `--target=x86_64-linux-gnu`.';
  return (
    abi.smallJumpBuffer && ['abi_mismatch', `calls setjmp with the jmp_buf of ${abi.name}, too small for arm64`, hint]
  );
}

/** `trusted` is for our own runtime and libc, which may use the start-up code's names. */
export function verifyPortable(module: ir.Module, abi: SourceAbi, trusted: boolean): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  const report = (global: ir.Value | undefined, violation: Violation | undefined, at = global): void => {
    if (!violation) return;
    const [code, deed, hint] = violation;
    const symbol = global ? ir.nameOf(global) : '';
    const message = `${symbol ? `\`${symbol}\`` : 'The module'} ${deed}.`;
    if (found.get(message)?.source) return;
    const source = at && sourceOf(at);
    found.set(message, errorDiagnostic(code, message, { ...(symbol && { symbol }), ...(source && { source }), hint }));
  };

  const mayThrow = hasItaniumExceptions(module);
  const verdicts = new Map<ir.Type, Violation | null>();
  const judge = (type: ir.Type): Violation | undefined => {
    let verdict = verdicts.get(type);
    if (verdict === undefined) {
      verdict = typeViolation(type) ?? ir.containedTypes(type).map(judge).find(Boolean) ?? null;
      verdicts.set(type, verdict);
    }
    return verdict ?? undefined;
  };

  if (ir.moduleAssembly(module).trim() !== '') report(undefined, ['inline_assembly', 'holds file-scope assembly']);
  for (const ifunc of ir.ifuncs(module)) report(ifunc, ['ifunc', 'is an ifunc']);
  for (const variable of ir.variables(module)) report(variable, sectionViolation(variable) ?? sizeViolation(variable));
  for (const global of ir.globals(module)) {
    const name = ir.nameOf(global);
    report(global, judge(ir.typeOf(global)));
    if (!trusted && !ir.isLocal(global) && isReserved(name)) report(global, ['reserved_symbol', 'is a reserved name']);
    if (!ir.isDeclaration(global) || !((!mayThrow && THROWERS.test(name)) || name === 'setjmp')) continue;
    ir.removeDeadConstantUsers(global);
    for (const user of ir.users(global)) {
      report(ir.isInstruction(user) ? ir.functionOf(user) : undefined, useViolation(name, user, global, abi), user);
    }
  }
  for (const fn of ir.definedFunctions(module)) {
    report(fn, functionViolation(fn));
    for (const parameter of ir.parameters(fn)) report(fn, judge(ir.typeOf(parameter)));
    for (const instruction of ir.instructions(fn)) {
      const opcode = ir.opcode(instruction);
      report(fn, instructionViolation(instruction, opcode), instruction);
      if (opcode === ir.Opcode.br) continue;
      report(fn, judge(ir.typeOf(instruction)), instruction);
      for (const operand of tellingOperands(instruction, opcode)) report(fn, judge(ir.typeOf(operand)), instruction);
    }
  }
  return [...found.values()];
}
