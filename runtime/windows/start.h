/* What a program starts with, in UTF-8. */
#pragma once

#include "windows/system.h"

void __ne_read_environment(void);

/* Returns their count. */
int32_t __ne_read_arguments(char ***argv);

/* Zeros that last as long as the program. */
static inline void *lasting_memory(uint64_t size) {
  void *memory = __ne_os_map(size);
  if (!memory) __ne_os_exit(127);
  return memory;
}
