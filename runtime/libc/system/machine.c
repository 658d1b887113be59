/* What a program may ask about its machine. But for the count of CPUs, the answers are the same on every target. */
#include "descriptors.h"

#include <string.h>
#include <sys/resource.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "syscall.h"

/* glibc's numbers for names that musl 1.2.3 lacks. SIGSTKSZ is a call of sysconf() since glibc 2.34. */
#define SC_LEVEL1_DCACHE_LINESIZE 190
#define SC_MINSIGSTKSZ 249
#define SC_SIGSTKSZ 250

long __do_uname(struct utsname *out) {
  memset(out, 0, sizeof *out);
  strcpy(out->sysname, "ne");
  strcpy(out->nodename, "localhost");
  strcpy(out->release, "1");
  strcpy(out->version, "1");
  strcpy(out->machine, "ne64");
  return 0;
}

/* The CPUs are numbered from 0, whichever the system gave. It returns how much of the set it filled. */
long __do_sched_getaffinity(unsigned long size, unsigned long *set) {
  unsigned long count = ne_system_count_cpus(0), words = (count + 63) / 64;
  if (size < words * sizeof *set) return -EINVAL;
  for (; count; count -= count < 64 ? count : 64) *set++ = count < 64 ? (1UL << count) - 1 : -1UL;
  return words * sizeof *set;
}

long __do_prlimit(int resource, const struct rlimit *wanted, struct rlimit *out) {
  if (resource < 0 || resource >= RLIM_NLIMITS) return -EINVAL;
  if (wanted) return -EPERM;
  rlim_t limit = resource == RLIMIT_NOFILE ? MAX_DESCRIPTORS : resource == RLIMIT_STACK ? 8 << 20 : RLIM_INFINITY;
  if (out) *out = (struct rlimit){limit, limit};
  return 0;
}

weak int setrlimit(int resource, const struct rlimit *wanted) {
  return __syscall_ret(__do_prlimit(resource, wanted, 0));
}
#undef setrlimit64
weak_alias(setrlimit, setrlimit64);

weak long sysconf(int name) {
  switch (name) {
  case _SC_PAGESIZE: return 4096;
  case _SC_CLK_TCK: return 100;
  case _SC_NPROCESSORS_CONF:
  case _SC_NPROCESSORS_ONLN: return ne_system_count_cpus(0);
  case _SC_OPEN_MAX: return MAX_DESCRIPTORS;
  case _SC_ARG_MAX: return ARG_MAX;
  case _SC_IOV_MAX: return IOV_MAX;
  case _SC_HOST_NAME_MAX: return 64;
  case _SC_LOGIN_NAME_MAX: return 256;
  case _SC_LINE_MAX: return 2048;
  case _SC_RE_DUP_MAX: return RE_DUP_MAX;
  case _SC_SYMLOOP_MAX: return SYMLOOP_MAX;
  case _SC_GETPW_R_SIZE_MAX:
  case _SC_GETGR_R_SIZE_MAX: return 1024;
  case _SC_THREAD_KEYS_MAX: return PTHREAD_KEYS_MAX;
  case _SC_THREAD_STACK_MIN: return 16384;
  case _SC_THREAD_DESTRUCTOR_ITERATIONS: return PTHREAD_DESTRUCTOR_ITERATIONS;
  case _SC_SEM_VALUE_MAX: return SEM_VALUE_MAX;
  case _SC_THREADS:
  case _SC_THREAD_SAFE_FUNCTIONS:
  case _SC_VERSION:
  case _SC_MONOTONIC_CLOCK: return _POSIX_VERSION;
  case SC_LEVEL1_DCACHE_LINESIZE: return 64;
  case SC_MINSIGSTKSZ: return 2048;
  case SC_SIGSTKSZ: return 8192;
  }
  /* -1 with errno left alone means an option that is absent, or a limit that is not known. */
  if (name < 0 || name > SC_SIGSTKSZ) errno = EINVAL;
  return -1;
}
