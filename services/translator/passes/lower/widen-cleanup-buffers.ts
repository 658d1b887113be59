// glibc's pthread_cleanup_push() calls setjmp() on a buffer that is too small for arm64's registers.
//
//   %buffer = alloca %struct.__pthread_unwind_buf_t        =>    %buffer = alloca [208 x i8]
//   call void @__pthread_register_cancel(ptr %buffer)
import * as ir from '../../llvm/ir.ts';

/** A jmp_buf and a pointer, as runtime/libc/threads/cleanup.c has it. */
const CLEANUP_BYTES = 208;

/** The calls by which `pthread_cleanup_push` names its buffer. */
export function cleanupPushes(module: ir.Module): ir.Value[] {
  return ['__pthread_register_cancel', '__pthread_register_cancel_defer'].flatMap((name) => {
    const register = ir.findGlobal(module, name);
    return register ? ir.callsTo(register) : [];
  });
}

export function widenCleanupBuffers(module: ir.Module): void {
  for (const buffer of new Set(cleanupPushes(module).map((call) => ir.operand(call, 0)))) {
    if (ir.opcode(buffer) !== ir.Opcode.alloca) throw new Error('A cleanup buffer is not a local variable');
    const wider = ir.before(buffer, (builder) => builder.alloca(ir.bytesType(CLEANUP_BYTES), 16));
    ir.replaceInstruction(buffer, wider);
  }
}
