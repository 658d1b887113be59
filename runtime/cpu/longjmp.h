/* The part of longjmp that is the same on every CPU. */
#pragma once

/* Only a program that calls sigsetjmp links this. */
__attribute__((weak)) void __ne_note_jump(void *buffer);
void __ne_jump(void *buffer, int value);

__attribute__((weak)) void longjmp(void *buffer, int value) {
  if (__ne_note_jump) __ne_note_jump(buffer);
  __ne_jump(buffer, value);
}
