// A throw first looks for its handler, so that with none the program ends where it stands, as a native one does. A
// function that has a handler therefore keeps a record in a chain, which names the clauses around its current call.
//
//   invoke void @f() to label %next unwind label %pad    =>    store ptr @clauses_of_pad, ptr %record.clauses
//                                                              invoke void @f() to label %next unwind label %pad
import * as ir from '../../llvm/ir.ts';
import type { Unwinder } from './unwinder.ts';

const callsToNamed = (module: ir.Module, names: string[]): ir.Value[] =>
  names.flatMap((name) => ir.findGlobal(module, name) ?? []).flatMap(ir.callsTo);

/** Where frames are left without returning. */
export function mendChain(module: ir.Module, { handlers }: Unwinder): void {
  for (const call of callsToNamed(module, ['setjmp'])) {
    const innermost = ir.before(call, (builder) => builder.load(ir.pointerType(), handlers, 8));
    ir.after(call, (builder) => builder.store(innermost, handlers, 8));
  }
  // What runs at exit is in no `try`.
  for (const call of callsToNamed(module, ['exit', 'quick_exit'])) {
    ir.before(call, (builder) => builder.store(ir.zero(ir.pointerType()), handlers, 8));
  }
}

function padOf(invoke: ir.Value): ir.Value | undefined {
  const first = ir.firstAfterPhis(ir.unwindDestination(invoke));
  return ir.opcode(first) === ir.Opcode.landingpad ? first : undefined;
}

function linkRecord(fn: ir.Value, handlers: ir.Value): ir.Value {
  const instructions = ir.instructions(fn);
  const record = ir.atEntry(fn, (builder) => builder.alloca(ir.arrayType(ir.pointerType(), 2), 8));
  ir.before(instructions.find((each) => ir.opcode(each) !== ir.Opcode.alloca) as ir.Value, (builder) => {
    builder.store(builder.load(ir.pointerType(), handlers, 8), builder.offset(record, 8), 8);
    builder.store(record, handlers, 8);
  });
  // Nothing may come between a guaranteed tail call and its return.
  const isLast = (each: ir.Value): boolean => ir.isCall(each) && ir.tailCallKind(each) === ir.TailCall.must;
  for (const [index, instruction] of instructions.entries()) {
    if (ir.opcode(instruction) !== ir.Opcode.ret) continue;
    const previous = instructions[index - 1];
    ir.before(previous && isLast(previous) ? previous : instruction, (builder) =>
      builder.store(builder.load(ir.pointerType(), builder.offset(record, 8), 8), handlers, 8),
    );
  }
  return record;
}

/** `invokes` are all that may throw in the function, in the order of its blocks. */
export function listHandlers(fn: ir.Value, invokes: ir.Value[], unwinder: Unwinder): void {
  const record = linkRecord(fn, unwinder.handlers);
  const jumpsBack = callsToNamed(ir.moduleOf(fn), ['setjmp']).some((call) => ir.functionOf(call) === fn);
  const listedAtStart = new Map<ir.Block, ir.Value>();
  for (const invoke of invokes) {
    const pad = padOf(invoke);
    const clauses = pad ? unwinder.clausesOf(pad) : ir.zero(ir.pointerType());
    if (listedAtStart.get(ir.blockOf(invoke)) !== clauses) {
      ir.before(invoke, (builder) => builder.store(clauses, record, 8));
    }
    const next = ir.normalDestination(invoke);
    if (!jumpsBack && ir.users(ir.blockAsValue(next)).length === 1) listedAtStart.set(next, clauses);
  }
}
