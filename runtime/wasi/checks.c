/* What a program that was translated with --debug asks before it does something that would fault on a CPU. */
#include "trace.h"

__asm__(".globaltype __stack_pointer, i32");

/* The builtin would ask for a 64-bit memory. */
uint32_t count_pages(int32_t memory) __asm__("llvm.wasm.memory.size.i32");

/* The stack may be used up. The callers keep nothing on it. */
static bool report(const char *cause, bool has_address, uint64_t address) {
  static _Alignas(16) char spare[16 << 10];
  __asm__ volatile("local.get %0\n global.set __stack_pointer" : : "r"(spare + sizeof spare));
  return __ne_report_crash(cause, has_address, address);
}

static _Noreturn void crash(const char *cause, bool has_address, uint64_t address) {
  report(cause, has_address, address);
  __builtin_trap();
}

static bool is_outside(uint64_t address) { return address >> 16 >= count_pages(0); }

void __ne_check_address(uint64_t address, uint64_t length) {
  if (length && address < NULL_ZONE) crash(FOLLOWED_NULL, true, address);
  if (length && (is_outside(address) || is_outside(address + length - 1))) crash(LEFT_MEMORY, true, address);
}

/* The stack grows down towards address 0, and stops short of where it would pass for a null pointer. */
void __ne_check_stack(uint64_t frame) {
  if (frame < 2 * NULL_ZONE || is_outside(frame)) crash(OVERFLOWED_STACK, false, 0);
}

void __ne_check_callee(uint64_t function) {
  if (!function) crash(FOLLOWED_NULL, true, 0);
}

void __ne_check_division(uint64_t is_by_zero) {
  if (is_by_zero) crash(DIVIDED_BY_ZERO, false, 0);
}

void __ne_check_trap(void) { crash(TRAPPED, false, 0); }

/* Exported, for a host to call after a trap that no check foresaw. Says whether that is what it was. */
bool __ne_explain_trap(void) { return report("was stopped by the Wasm engine", false, 0); }
