/* The system calls that a program may make: those that this folder uses, and no other. The rest fail with EPERM. */
#include "linux/filter.h"
#include "linux/sandbox.h"
#include "linux/syscall.h"
#include "program.h"

/* Weak, so that a program is allowed these calls only if it links them. */
#pragma weak __ne_os_set_creation_mask
#pragma weak __ne_os_space
#pragma weak __ne_os_catch_signal
#pragma weak __ne_os_interrupt_after
#pragma weak __ne_add_lock_rules
#pragma weak __ne_add_mode_rules
#pragma weak __ne_add_thread_rules
#pragma weak __ne_add_socket_rules

enum { PR_SET_SECCOMP = 22, SECCOMP_MODE_FILTER = 2 };

static const Instruction ALWAYS[] = {
    /* The 32-bit entry points number their calls differently. x32's numbers match nothing below. */
    LOAD(ARCHITECTURE),
    IF_EQUAL(AUDIT_ARCHITECTURE, 1, 0),
    KILL,
    LOAD(NUMBER),

    ALLOW_CALL(SYS_read),
    ALLOW_CALL(SYS_write),
    ALLOW_CALL(SYS_pread64),
    ALLOW_CALL(SYS_pwrite64),
    ALLOW_CALL(SYS_lseek),
    ALLOW_CALL(SYS_ppoll),
    ALLOW_CALL(SYS_fstat),
    ALLOW_CALL(SYS_fsync),
    ALLOW_CALL(SYS_ftruncate),
    ALLOW_CALL(SYS_getdents64),
    ALLOW_CALL(SYS_close),
    ALLOW_COMMAND(F_GETFL),
    /* Only "is this a terminal?". Other requests can type into it. */
    ALLOW_REQUEST(SYS_ioctl, TCGETS),

    /* Plain data, never code. */
    ALLOW_CALL_IF(SYS_mmap, IS(LOW_HALF(2), ALL_BITS, PROT_READ | PROT_WRITE),
                  IS(LOW_HALF(3), ~(uint32_t)MAP_FIXED, MAP_PRIVATE | MAP_ANONYMOUS)),
    /* The program's code lies in the first 4 GiB. Stretching that mapping would make its data executable. */
    ALLOW_CALL_IF(SYS_mremap, IS_NOT(HIGH_HALF(0), ALL_BITS, 0)),
    ALLOW_CALL(SYS_munmap),

    /* Landlock checks the paths of these, but misses O_TRUNC before its version 3, and the access mode that means
     * neither reading nor writing. */
    ALLOW_CALL_IF(SYS_openat, IS(LOW_HALF(2), O_TRUNC, 0), IS_NOT(LOW_HALF(2), O_ACCMODE, O_ACCMODE),
                  IS(LOW_HALF(3), SET_USER_OR_GROUP_ID, 0)),
    ALLOW_CALL(SYS_mkdirat),
    ALLOW_CALL(SYS_unlinkat),
    ALLOW_CALL_IF(SYS_renameat2, IS(LOW_HALF(4), ALL_BITS, 0)),
    ALLOW_CALL(SYS_linkat),
    ALLOW_CALL(SYS_symlinkat),
    /* It does not check changes of time, so those need an open file and no path. */
    ALLOW_CALL_IF(SYS_utimensat, IS(LOW_HALF(1), ALL_BITS, 0), IS(HIGH_HALF(1), ALL_BITS, 0)),
    /* Nor these, which show a name's metadata but no contents. */
    ALLOW_CALL(SYS_newfstatat),
    ALLOW_CALL(SYS_statx),
    ALLOW_CALL(SYS_readlinkat),

    ALLOW_CALL(SYS_getcwd),
    ALLOW_CALL(SYS_geteuid),
    ALLOW_CALL(SYS_getrandom),
    ALLOW_CALL(SYS_clock_gettime),
    ALLOW_CALL(SYS_nanosleep),
    ALLOW_CALL(SYS_restart_syscall),
    ALLOW_CALL(SYS_exit_group),
};

/* They may be any file of the user's, or the terminal. Nothing allows a program to give them other numbers. */
static const Instruction SPARE_STANDARD_STREAMS[] = {
    DENY_ON_STANDARD_STREAMS(SYS_fchmod),
    DENY_ON_STANDARD_STREAMS(SYS_fcntl),
    DENY_ON_STANDARD_STREAMS(SYS_flock),
};

static const Instruction CREATION_MASK[] = {ALLOW_CALL(SYS_umask)};
static const Instruction SPACE[] = {ALLOW_CALL(SYS_statfs)};
static const Instruction SIGNALS[] = {ALLOW_CALL(SYS_rt_sigaction), ALLOW_CALL(SYS_rt_sigreturn)};
static const Instruction TIMER[] = {ALLOW_CALL(SYS_setitimer)};
static const Instruction OTHERWISE[] = {DENY};

__attribute__((noinline)) void __ne_add_rules(Filter *filter, const Instruction *rules, uint64_t count) {
#pragma clang loop vectorize(disable) unroll(disable)
  while (count--) filter->instructions[filter->length++] = *rules++;
}
#define ADD(rules) __ne_add_rules(&filter, rules, LENGTH_OF(rules))

bool __ne_apply_seccomp(void) {
  /* Room for every rule that there is, with as much to spare. */
  Instruction instructions[1024];
  Filter filter = {0, instructions};
  ADD(ALWAYS);
  if (!__ne_has_all_files()) ADD(SPARE_STANDARD_STREAMS);
  if (__ne_add_lock_rules) __ne_add_lock_rules(&filter);
  if (__ne_add_mode_rules) __ne_add_mode_rules(&filter);
  if (__ne_add_thread_rules) __ne_add_thread_rules(&filter);
  if (__ne_os_set_creation_mask) ADD(CREATION_MASK);
  if (__ne_os_space) ADD(SPACE);
  if (__ne_os_catch_signal) ADD(SIGNALS);
  if (__ne_os_interrupt_after) ADD(TIMER);
  if (__ne_add_socket_rules && has_permission(PERMISSION_SOCKET)) __ne_add_socket_rules(&filter);
  ADD(OTHERWISE);
  return SYSCALL(SYS_prctl, PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0;
}
