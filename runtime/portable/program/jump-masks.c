/* sigsetjmp is a setjmp, and then a call of this with what it returned. */
#include "portable/entry.h"

/* After the registers of every target. */
typedef struct {
  uint8_t registers[168];
  uint64_t has_mask, mask;
} JumpBuffer;

/* The caller's own idea of the buffer may have changed since it called setjmp, so each platform's longjmp tells it. */
static _Thread_local JumpBuffer *last_jump;
void __ne_note_jump(JumpBuffer *buffer) { last_jump = buffer; }

/* Only a program that uses signals links this. */
__attribute__((weak)) void __ne_libc_swap_mask(const uint64_t *set, uint64_t *old);

OVERRIDABLE void __sigsetjmp_done(JumpBuffer *buffer, int32_t keeps_mask, int32_t returned) {
  if (!__ne_libc_swap_mask) return;
  if (returned) {
    if (last_jump->has_mask) __ne_libc_swap_mask(&last_jump->mask, NULL);
  } else if ((buffer->has_mask = keeps_mask != 0)) {
    __ne_libc_swap_mask(NULL, &buffer->mask);
  }
}
