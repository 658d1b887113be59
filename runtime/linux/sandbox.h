/* The two kernel mechanisms that confine a native program. Each says whether it is now in force. */
#pragma once

#include "platform.h"

/* Decides which files the program may touch. `with_folders` is false when no program is going to run. */
bool __ne_apply_landlock(bool with_folders);

/* Only a program that can look names up has it. */
void __ne_keep_name_files(void);

/* Decides which system calls it may make. */
bool __ne_apply_seccomp(void);

/* Only a program that asks how many there are has it. */
__attribute__((weak)) void __ne_keep_cpu_count(void);
