/* Raw system calls. */
#pragma once

#include "platform.h"

/* Each has all that differs between the CPUs at this level. x86-64 numbers its calls in its own way; the others share
 * Linux's generic numbers. */
#if defined(__x86_64__)
#include "linux/x86-64.h"
#define BY_CPU(x86_64, generic) (x86_64)
#else
#if defined(__aarch64__)
#include "linux/arm64.h"
#else
#include "linux/riscv64.h"
#endif
#define BY_CPU(x86_64, generic) (generic)
#endif

enum {
  SYS_read = BY_CPU(0, 63),
  SYS_write = BY_CPU(1, 64),
  SYS_close = BY_CPU(3, 57),
  SYS_fstat = BY_CPU(5, 80),
  SYS_lseek = BY_CPU(8, 62),
  SYS_mmap = BY_CPU(9, 222),
  SYS_mprotect = BY_CPU(10, 226),
  SYS_munmap = BY_CPU(11, 215),
  SYS_sigaltstack = BY_CPU(131, 132),
  SYS_rt_sigaction = BY_CPU(13, 134),
  SYS_rt_sigreturn = BY_CPU(15, 139),
  SYS_ioctl = BY_CPU(16, 29),
  SYS_pread64 = BY_CPU(17, 67),
  SYS_pwrite64 = BY_CPU(18, 68),
  SYS_sched_yield = BY_CPU(24, 124),
  SYS_mremap = BY_CPU(25, 216),
  SYS_nanosleep = BY_CPU(35, 101),
  SYS_setitimer = BY_CPU(38, 103),
  SYS_getpid = BY_CPU(39, 172),
  SYS_clone = BY_CPU(56, 220),
  SYS_exit = BY_CPU(60, 93),
  SYS_fcntl = BY_CPU(72, 25),
  SYS_flock = BY_CPU(73, 32),
  SYS_fsync = BY_CPU(74, 82),
  SYS_ftruncate = BY_CPU(77, 46),
  SYS_getcwd = BY_CPU(79, 17),
  SYS_fchmod = BY_CPU(91, 52),
  SYS_umask = BY_CPU(95, 166),
  SYS_geteuid = BY_CPU(107, 175),
  SYS_statfs = BY_CPU(137, 43),
  SYS_prctl = BY_CPU(157, 167),
  SYS_futex = BY_CPU(202, 98),
  SYS_sched_getaffinity = BY_CPU(204, 123),
  SYS_getdents64 = BY_CPU(217, 61),
  SYS_restart_syscall = BY_CPU(219, 128),
  SYS_clock_gettime = BY_CPU(228, 113),
  SYS_exit_group = BY_CPU(231, 94),
  SYS_tgkill = BY_CPU(234, 131),
  SYS_openat = BY_CPU(257, 56),
  SYS_mkdirat = BY_CPU(258, 34),
  SYS_newfstatat = BY_CPU(262, 79),
  SYS_unlinkat = BY_CPU(263, 35),
  SYS_linkat = BY_CPU(265, 37),
  SYS_symlinkat = BY_CPU(266, 36),
  SYS_readlinkat = BY_CPU(267, 78),
  SYS_fchmodat = BY_CPU(268, 53),
  SYS_ppoll = BY_CPU(271, 73),
  SYS_utimensat = BY_CPU(280, 88),
  SYS_renameat2 = BY_CPU(316, 276),
  SYS_getrandom = BY_CPU(318, 278),
  SYS_statx = BY_CPU(332, 291),
  SYS_close_range = 436,
  SYS_landlock_create_ruleset = 444,
  SYS_landlock_add_rule = 445,
  SYS_landlock_restrict_self = 446
};

enum {
  O_RDONLY = 0,
  O_WRONLY = 1,
  O_RDWR = 2,
  O_ACCMODE = 3,
  O_CREAT = 0100,
  O_EXCL = 0200,
  O_NOCTTY = 0400,
  O_TRUNC = 01000,
  O_APPEND = 02000,
  O_NONBLOCK = 04000,
  O_PATH = 010000000
};

enum { AT_FDCWD = -100, TCGETS = 0x5401 };
enum { F_GETFL = 3, F_GETLK = 5, F_SETLK, F_SETLKW, F_OFD_GETLK = 36, F_OFD_SETLK, F_OFD_SETLKW };
/* By which one thread interrupts another. glibc keeps it for itself, so no program counts on having it. */
enum { THREAD_SIGNAL = 33 };
enum { PROT_NONE, PROT_READ = 1, PROT_WRITE = 2, MAP_PRIVATE = 2, MAP_FIXED = 0x10, MAP_ANONYMOUS = 0x20 };

#define NANOSECONDS_PER_SECOND 1000000000

typedef struct {
  int64_t seconds, nanoseconds;
} Timespec;

static inline Timespec timespec_from(uint64_t nanoseconds) {
  return (Timespec){(int64_t)(nanoseconds / NANOSECONDS_PER_SECOND), (int64_t)(nanoseconds % NANOSECONDS_PER_SECOND)};
}

/* The ne-API has no times before 1970. */
static inline uint64_t nanoseconds_from(Timespec time) {
  return time.seconds < 0 ? 0 : (uint64_t)time.seconds * NANOSECONDS_PER_SECOND + (uint64_t)time.nanoseconds;
}

/* SYSCALL(SYS_close, file): arguments that are left out are zero. */
#define SYSCALL(...) SYSCALL_PADDED(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0)
#define SYSCALL_PADDED(number, a, b, c, d, e, f, ...) \
  system_call(number, (int64_t)(a), (int64_t)(b), (int64_t)(c), (int64_t)(d), (int64_t)(e), (int64_t)(f))

/* The sandbox allows a change of mode or time through an open file, since Landlock checks the opening. */
static inline int32_t open_to_change(const char *path) {
  int64_t file = SYSCALL(SYS_openat, AT_FDCWD, path, O_RDONLY | O_NONBLOCK | O_NOCTTY);
  return (int32_t)(file == -EACCES ? SYSCALL(SYS_openat, AT_FDCWD, path, O_WRONLY | O_NONBLOCK | O_NOCTTY) : file);
}
