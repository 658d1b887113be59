/* What can be asked of a thread, and set. All threads have one priority, and may run on any CPU. */
#include <string.h>

#include "thread.h"

enum { PAGE = 4096, MAIN_STACK_SIZE = 8 << 20 };

weak int pthread_setname_np(pthread_t id, const char *name) {
  struct thread *thread = (struct thread *)id;
  if (strlen(name) >= sizeof thread->name) return ERANGE;
  strcpy(thread->name, name);
  return 0;
}

weak int pthread_getname_np(pthread_t id, char *name, size_t size) {
  struct thread *thread = (struct thread *)id;
  if (size < sizeof thread->name) return ERANGE;
  *stpncpy(name, *thread->name ? thread->name : __progname, sizeof thread->name - 1) = 0;
  return 0;
}

weak int pthread_getattr_np(pthread_t id, pthread_attr_t *out) {
  struct thread *thread = (struct thread *)id;
  while (!thread->is_running) ne_system_yield(0);
  *out = (pthread_attr_t){0};
  out->_a_detach = thread->state == DETACHED;
  if (thread->system.stack) {
    out->_a_stackaddr = (uintptr_t)thread->system.stack + thread->system.stack_size;
    out->_a_stacksize = thread->system.stack_size;
    out->_a_guardsize = PAGE;
  } else {
    /* That array is in the frame below main(). */
    out->_a_stackaddr = ((uintptr_t)ne_system_get_environment(0) | (PAGE - 1)) + 1;
    out->_a_stacksize = out->_a_stackaddr < MAIN_STACK_SIZE ? out->_a_stackaddr : MAIN_STACK_SIZE;
  }
  return 0;
}

weak int pthread_getattr_default_np(pthread_attr_t *out) { return pthread_attr_init(out); }

weak int pthread_setattr_default_np(const pthread_attr_t *attributes) {
  if (attributes->_a_stacksize > UINT_MAX) return EINVAL;
  if (attributes->_a_stacksize) __default_stacksize = attributes->_a_stacksize;
  return 0;
}

weak int pthread_getschedparam(pthread_t thread, int *restrict policy, struct sched_param *restrict out) {
  *policy = SCHED_OTHER;
  out->sched_priority = 0;
  return 0;
}

weak int pthread_setschedprio(pthread_t thread, int priority) { return priority ? EINVAL : 0; }

weak int pthread_setschedparam(pthread_t thread, int policy, const struct sched_param *wanted) {
  return policy == SCHED_OTHER ? pthread_setschedprio(thread, wanted->sched_priority) : EPERM;
}

weak int pthread_mutexattr_setprotocol(pthread_mutexattr_t *attributes, int protocol) {
  if (protocol != PTHREAD_PRIO_NONE && protocol != PTHREAD_PRIO_INHERIT) return protocol == PTHREAD_PRIO_PROTECT ? ENOTSUP : EINVAL;
  attributes->__attr = (attributes->__attr & ~8) | protocol << 3;
  return 0;
}

weak int pthread_mutexattr_setrobust(pthread_mutexattr_t *attributes, int robust) { return robust ? ENOTSUP : 0; }

/* A thread can read only its own clock. */
weak int pthread_getcpuclockid(pthread_t thread, clockid_t *out) {
  *out = CLOCK_THREAD_CPUTIME_ID;
  return thread == &__self->musl ? 0 : ENOENT;
}

weak int pthread_attr_setaffinity_np(pthread_attr_t *attributes, size_t size, const cpu_set_t *set) { return ENOSYS; }
weak int pthread_setconcurrency(int level) { return level < 0 ? EINVAL : 0; }
weak int pthread_getconcurrency(void) { return 0; }
weak int pthread_yield(void) { return sched_yield(); }

/* fork() never succeeds, so the handlers never have to run. */
weak int pthread_atfork(void (*prepare)(void), void (*parent)(void), void (*child)(void)) { return 0; }
