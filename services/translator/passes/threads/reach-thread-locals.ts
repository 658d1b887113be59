// Thread-local variables become ordinary ones in a section of their own, which the first thread uses where it is. Another
// thread has a copy of the section, and adds its offset to each address. So a program with one thread sets nothing up.
//
//   @x = thread_local global i32 0    =>    @x = global i32 0, section "ne_thread_locals"
//   load i32, ptr @x                  =>    load i32, ptr (@x + the thread's offset)
import * as ir from '../../llvm/ir.ts';
import {
  PENDING_EXCEPTION,
  THREAD_EXTENTS,
  THREAD_LOCALS,
  THREAD_OFFSET,
  VARIADIC_ARGUMENTS,
} from '../../model/symbol-names.ts';
import type { ThreadOffset } from '../../model/target-table.ts';
import { addRecord } from '../symbols/list-constructors.ts';

const [GS, FS] = [256, 257];
/** One of the slots in Windows's block for each thread. */
const WINDOWS_SLOT = 0x1678;
/** In the section, zeros take room in the file. */
const MOST_ZEROS = 4096;
/** Where threads take turns, the first is never in use across a switch, and the switch itself keeps the second. */
const SHARED_IN_TURNS = [VARIADIC_ARGUMENTS, PENDING_EXCEPTION];

const word = (): ir.Type => ir.integerType(64);

function inSegment(builder: ir.Builder, address: ir.Value, segment: number): ir.Value {
  const number = ir.isPointer(ir.typeOf(address)) ? builder.cast(ir.Opcode.ptrtoint, address, word()) : address;
  return builder.cast(ir.Opcode.inttoptr, number, ir.pointerTypeIn(segment));
}

const offsetVariable = (module: ir.Module): ir.Value => {
  const variable = ir.findGlobal(module, THREAD_OFFSET) ?? ir.addVariable(module, word(), THREAD_OFFSET);
  ir.setVisibility(variable, ir.Visibility.hidden);
  return variable;
};

const READ_OFFSET: Record<ThreadOffset, (builder: ir.Builder, module: ir.Module) => ir.Value> = {
  segment: (builder, module) => builder.load(word(), inSegment(builder, offsetVariable(module), FS), 8),
  slot: (builder) => builder.load(word(), inSegment(builder, ir.integer(64, WINDOWS_SLOT), GS), 8),
  variable: (builder, module) => builder.load(word(), offsetVariable(module), 8),
  register: (builder, module) => {
    const type = ir.functionType(ir.pointerType(), []);
    const pointer = builder.call(type, ir.declareFunction(module, 'llvm.thread.pointer.p0', type), []);
    return builder.cast(ir.Opcode.ptrtoint, pointer, word());
  },
};

function isAccessedAt(user: ir.Value, index: number): boolean {
  return ir.opcode(user) === (index === 0 ? ir.Opcode.load : ir.Opcode.store);
}

function redirectUses(module: ir.Module, variable: ir.Value, where: ThreadOffset): void {
  // By way of a number, since the copy is no part of the variable, and a back end may reason from that.
  const moved = (builder: ir.Builder): ir.Value => {
    const first = builder.cast(ir.Opcode.ptrtoint, variable, word());
    const sum = builder.binary(ir.Opcode.add, READ_OFFSET[where](builder, module), first);
    return builder.cast(ir.Opcode.inttoptr, sum, ir.pointerType());
  };
  ir.expandConstantUsers(variable);
  for (const user of ir.users(variable).filter(ir.isInstruction)) {
    // A `phi` must have one value for each block that leads to it.
    const atEntry = ir.opcode(user) === ir.Opcode.phi ? ir.atEntry(ir.functionOf(user), moved) : undefined;
    for (const [index, operand] of ir.operands(user).entries()) {
      if (operand !== variable) continue;
      const isDirect = where === 'segment' && isAccessedAt(user, index);
      const reach = isDirect ? (builder: ir.Builder) => inSegment(builder, variable, FS) : moved;
      ir.setOperand(user, index, atEntry ?? ir.before(user, reach));
    }
  }
}

function place(module: ir.Module, variable: ir.Value, value: ir.Value): void {
  const size = ir.variableSize(variable);
  const isListed = size > MOST_ZEROS && ir.isZero(value);
  ir.setConstantVariable(variable, false);
  ir.setSection(variable, isListed ? '' : THREAD_LOCALS);
  if (!isListed) return;
  const end = ir.constantGep(ir.integerType(8), variable, [ir.integer(64, size)]);
  ir.retain(module, [...ir.takeList(module, 'llvm.used'), addRecord(module, THREAD_EXTENTS, [variable, end])]);
}

export function reachThreadLocals(module: ir.Module, where: ThreadOffset): void {
  for (const global of [...ir.variables(module), ...ir.aliases(module)].filter(ir.isThreadLocal)) {
    ir.setNotThreadLocal(global);
    if (where === 'variable' && SHARED_IN_TURNS.includes(ir.nameOf(global))) continue;
    redirectUses(module, global, where);
    const value = !ir.isAlias(global) && ir.initializer(global);
    if (value) place(module, global, value);
  }
}
