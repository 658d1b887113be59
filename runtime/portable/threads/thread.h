/* What the files of this folder share. Only start.c, and what it refers to, makes a program one with threads. */
#pragma once

#include "lock.h"
#include "portable/entry.h"
#include "program.h"

/* Null in the first thread. */
extern _Thread_local OsThread *__ne_this_thread;

/* Returns only in the last thread. */
void __ne_leave_thread(void);

/* A new copy of the thread-local variables, as the program began with them. Returns what to free, or null. */
void *__ne_copy_thread_locals(int64_t *offset);
