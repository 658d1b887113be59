// Only for `--debug`, on Wasm. There address 0 is ordinary memory, and a trap leaves the program no last word. So what
// would fault on a CPU is checked first, by runtime/wasi/checks.c, which prints the stack.
//
//   load i32, ptr %p    =>    call void @__ne_check_address(i64 %p, i64 1); load i32, ptr %p
import * as ir from '../../llvm/ir.ts';
import { accessedAddresses, DIVISIONS, isTrap } from './risks.ts';

export function checkRisks(module: ir.Module): void {
  const wide = ir.integerType(64);
  const check = (at: ir.Value, what: string, ...values: ir.Value[]): void =>
    ir.before(at, (builder) => {
      const numbers = values.map((value) =>
        ir.isPointer(ir.typeOf(value))
          ? builder.cast(ir.Opcode.ptrtoint, value, wide)
          : builder.resize(value, wide, false),
      );
      const type = ir.functionType(ir.plainType('void'), numbers.map(ir.typeOf));
      builder.call(type, ir.declareFunction(module, `__ne_check_${what}`, type), numbers);
    });

  for (const fn of ir.definedFunctions(module)) {
    // The passes that follow must not skip it.
    ir.removeAttributes(fn, ir.ON_FUNCTION, ['optnone']);
    const instructions = ir.instructions(fn);
    for (const instruction of instructions) {
      for (const { address, length = ir.integer(64, 1) } of accessedAddresses(instruction))
        check(instruction, 'address', address, length);
      if (isTrap(instruction)) check(instruction, 'trap');
      else if (ir.isCall(instruction) && ir.isCallThroughPointer(instruction))
        check(instruction, 'callee', ir.callee(instruction));
      else if (DIVISIONS.includes(ir.opcode(instruction)) && ir.isInteger(ir.typeOf(instruction))) {
        const divisor = ir.operand(instruction, 1);
        const isZero = ir.before(instruction, (builder) => builder.compare('eq', divisor, ir.zero(ir.typeOf(divisor))));
        check(instruction, 'division', isZero);
      }
    }
    const [first, second] = instructions;
    if (first && second && ir.opcode(first) === ir.Opcode.alloca) check(second, 'stack', first);
  }
}
