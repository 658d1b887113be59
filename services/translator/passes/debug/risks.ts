// Changes nothing. Says how an instruction can crash.
import * as ir from '../../llvm/ir.ts';

export const DIVISIONS: number[] = [ir.Opcode.sdiv, ir.Opcode.udiv, ir.Opcode.srem, ir.Opcode.urem];

/** libc is not checked from within, so these are the arguments that its commonest functions always follow. */
const FOLLOWED: [callee: RegExp, places: number[]][] = [
  [/^(strlen|strdup|strr?chr|puts|ato[ilf]|atoll|strto(u?ll?|[df])|v?printf|opendir|(read|close)dir|getenv)$/, [0]],
  [/^(fclose|f?getc|fseeko?|ftello?|rewind|feof|ferror|fileno|setv?buf|localtime|gmtime|pthread_mutex_\w+)$/, [0]],
  [/^(st[rp]cpy|strn?cat|str(case)?cmp|strstr|strc?spn|strpbrk|fputs|v?[fs]printf|(__isoc\d+_)?v?[fs]scanf)$/, [0, 1]],
  [/^(f?putc|ungetc|fopen)$/, [1]],
  [/^(fgets|getline)$/, [0, 2]],
  [/^(fread|fwrite)$/, [3]],
];
/** These follow their pointers unless the length, which comes third, is zero. */
const COUNTED: [callee: RegExp, places: number[]][] = [
  [/^((llvm\.)?mem(cpy|move)(\..*)?|memcmp|bcmp|strncpy|strn(case)?cmp)$/, [0, 1]],
  [/^((llvm\.)?memset(\..*)?|memchr)$/, [0]],
];

export interface Access {
  address: ir.Value;
  /** If it is given and is zero, nothing is touched. */
  length?: ir.Value;
}

function calleeName(instruction: ir.Value): string {
  const callee = ir.isCall(instruction) && ir.callee(instruction);
  return callee && ir.isFunction(callee) && ir.isDeclaration(callee) ? ir.nameOf(callee) : '';
}

export const isTrap = (instruction: ir.Value): boolean =>
  ir.opcode(instruction) === ir.Opcode.unreachable || /^llvm\.(ubsan|debug)?trap$/.test(calleeName(instruction));

function allAccesses(instruction: ir.Value): Access[] {
  const opcode = ir.opcode(instruction);
  if (opcode === ir.Opcode.store) return [{ address: ir.operand(instruction, 1) }];
  if ([ir.Opcode.load, ir.Opcode.atomicrmw, ir.Opcode.cmpxchg].some((each) => each === opcode))
    return [{ address: ir.operand(instruction, 0) }];
  const name = calleeName(instruction);
  if (name === '') return [];
  const values = ir.callArguments(instruction);
  const addressesBy = (table: typeof FOLLOWED): ir.Value[] =>
    (table.find(([callee]) => callee.test(name))?.[1] ?? []).flatMap((place) => values[place] ?? []);
  const length = values[2] && ir.isInteger(ir.typeOf(values[2])) ? values[2] : undefined;
  return [
    ...addressesBy(FOLLOWED).map((address) => ({ address })),
    ...(length ? addressesBy(COUNTED).map((address) => ({ address, length })) : []),
  ];
}

/** Without those of whole variables, which are always there. */
export function accessedAddresses(instruction: ir.Value): Access[] {
  return allAccesses(instruction).filter(
    ({ address }) =>
      ir.isPointer(ir.typeOf(address)) &&
      ir.opcode(address) !== ir.Opcode.alloca &&
      ir.valueKind(address) !== ir.ValueKind.variable,
  );
}
