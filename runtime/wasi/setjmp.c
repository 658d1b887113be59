/* What LLVM's -wasm-enable-sjlj turns setjmp and longjmp into. longjmp throws, and each function that called setjmp
 * catches, then asks whether the jump is to one of its own calls. Only a program that uses them links this file, and
 * with it the need for an engine with exception handling. */
#include "wasi/wasi.h"

typedef struct {
  /* Tells one run of a function from another. */
  Address invocation;
  /* Which of that function's setjmp calls it was, from 1. */
  uint32_t label;
  /* LLVM reads this pair from the exception. */
  struct {
    void *buffer;
    int32_t value;
  } thrown;
} JumpBuffer;

/* Only a program that calls sigsetjmp links this. */
__attribute__((weak)) void __ne_note_jump(JumpBuffer *buffer);

__asm__(".globl __c_longjmp\n"
        ".tagtype __c_longjmp i32\n"
        "__c_longjmp:\n");

/* The back end makes the calls of the three __wasm_ functions, and passes 32-bit addresses. */
static JumpBuffer *buffer_at(Address address) { return (JumpBuffer *)(uintptr_t)address; }

void __wasm_setjmp(Address buffer, uint32_t label, Address invocation) {
  buffer_at(buffer)->invocation = invocation;
  buffer_at(buffer)->label = label;
}

uint32_t __wasm_setjmp_test(Address buffer, Address invocation) {
  return buffer_at(buffer)->invocation == invocation ? buffer_at(buffer)->label : 0;
}

void __ne_longjmp(JumpBuffer *buffer, int32_t value) {
  enum { LONGJMP_TAG = 1 };
  if (__ne_note_jump) __ne_note_jump(buffer);
  buffer->thrown.buffer = buffer;
  buffer->thrown.value = value ? value : 1;
  __builtin_wasm_throw(LONGJMP_TAG, &buffer->thrown);
}

void __wasm_longjmp(Address buffer, int32_t value) { __ne_longjmp(buffer_at(buffer), value); }
