/* musl speaks to Linux by number; here each number leads to a function of port/system, which makes ne_ calls. The
 * number is a constant at every call, so the switch folds away and a program links only what it uses. */
#include "system_calls.h"

#define __SYSCALL_LL_E(x) (x)
#define __SYSCALL_LL_O(x) (x)

#define __HERE (-100) /* AT_FDCWD */
#define __P(value) ((void *)(value))
/* F_GETLK, F_SETLK and F_SETLKW, and their F_OFD_ forms. */
#define __IS_LOCKING(command) ((unsigned)(command) - 5 < 3 || (unsigned)(command) - 36 < 3)
#define __INLINED __attribute__((always_inline)) static inline

__INLINED long __dispatch(long number, long a, long b, long c, long d, long e, long f) {
  switch (number) {
  case SYS_read: return __do_read(a, __P(b), c);
  case SYS_write: return __do_write(a, __P(b), c);
  case SYS_readv: return __do_readv(a, __P(b), c);
  case SYS_writev: return __do_writev(a, __P(b), c);
  case SYS_pread64: return __do_pread(a, __P(b), c, d);
  case SYS_pwrite64: return __do_pwrite(a, __P(b), c, d);
  case SYS_preadv: return __do_preadv(a, __P(b), c, d);
  case SYS_pwritev: return __do_pwritev(a, __P(b), c, d);
  case SYS_lseek: return __do_lseek(a, b, c);
  case SYS_fsync: case SYS_fdatasync: return __do_fsync(a);
  case SYS_ftruncate: return __do_ftruncate(a, b);
  case SYS_fallocate: return __do_fallocate(a, b, c, d);

  case SYS_open: return __do_openat(__HERE, __P(a), b, c);
  case SYS_openat: return __do_openat(a, __P(b), c, d);
  case SYS_close: return __do_close(a);
  case SYS_dup: return __do_dup(a, 0, 0);
  case SYS_dup2: return __do_dup2(a, b, 0);
  case SYS_dup3: return __do_dup2(a, b, c);
  case SYS_pipe: return __do_pipe(__P(a), 0);
  case SYS_pipe2: return __do_pipe(__P(a), b);
  case SYS_fcntl: return __IS_LOCKING(b) ? __do_lock_range(a, b, __P(c)) : __do_fcntl(a, b, c);
  case SYS_flock: return __do_flock(a, b);
  case SYS_ioctl: return b == 0x5413 /* TIOCGWINSZ */ ? __do_window_size(a, __P(c)) : __do_ioctl(a, b, __P(c));
  case SYS_fadvise64: return __do_fadvise(a, c, d);
  case SYS_getdents64: return __do_getdents(a, __P(b), c);
  case SYS_poll: return __do_poll(__P(a), b, c);
  case SYS_ppoll: return __do_ppoll(__P(a), b, __P(c), __P(d));
  case SYS_pselect6: return __do_pselect(a, __P(b), __P(c), __P(d), __P(e), *(void **)f);

  case SYS_stat: return __do_fstatat(__HERE, __P(a), __P(b), 0);
  case SYS_lstat: return __do_fstatat(__HERE, __P(a), __P(b), 0x100 /* AT_SYMLINK_NOFOLLOW */);
  case SYS_newfstatat: return __do_fstatat(a, __P(b), __P(c), d);
  case SYS_fstat: return __do_fstat(a, __P(b));
  case SYS_access: return __do_faccessat(__HERE, __P(a), b, 0);
  case SYS_utimensat: return __do_utimensat(a, __P(b), __P(c), d);
  case SYS_statfs: return __do_statfs(__P(a), __P(b));
  case SYS_fstatfs: return __do_fstatfs(a, __P(b));

  case SYS_umask: return __do_umask(a);
  case SYS_chmod: return __do_fchmodat(__HERE, __P(a), b, 0);
  case SYS_fchmod: return __do_fchmod(a, b);
  case SYS_chown: return __do_fchownat(__HERE, __P(a), b, c, 0);
  case SYS_lchown: return __do_fchownat(__HERE, __P(a), b, c, 0x100 /* AT_SYMLINK_NOFOLLOW */);
  case SYS_fchown: return __do_fchownat(a, "", b, c, 0x1000 /* AT_EMPTY_PATH */);
  case SYS_fchownat: return __do_fchownat(a, __P(b), c, d, e);

  case SYS_mkdir: return __do_mkdirat(__HERE, __P(a), b);
  case SYS_mkdirat: return __do_mkdirat(a, __P(b), c);
  case SYS_unlink: return __do_unlinkat(__HERE, __P(a), 0);
  case SYS_rmdir: return __do_unlinkat(__HERE, __P(a), 0x200 /* AT_REMOVEDIR */);
  case SYS_unlinkat: return __do_unlinkat(a, __P(b), c);
  case SYS_rename: return __do_renameat(__HERE, __P(a), __HERE, __P(b));
  case SYS_renameat: return __do_renameat(a, __P(b), c, __P(d));
  case SYS_link: return __do_linkat(__HERE, __P(a), __HERE, __P(b), 0);
  case SYS_linkat: return __do_linkat(a, __P(b), c, __P(d), e);
  case SYS_symlink: return __do_symlinkat(__P(a), __HERE, __P(b));
  case SYS_symlinkat: return __do_symlinkat(__P(a), b, __P(c));
  case SYS_readlink: return __do_readlinkat(__HERE, __P(a), __P(b), c);
  case SYS_readlinkat: return __do_readlinkat(a, __P(b), __P(c), d);
  case SYS_truncate: return __do_truncate(__P(a), b);
  case SYS_getcwd: return __do_getcwd(__P(a), b);
  case SYS_chdir: return __do_chdir(__HERE, __P(a));
  case SYS_fchdir: return __do_chdir(a, ".");

  case SYS_mmap: return __do_mmap(__P(a), b, c, d, e, f);
  case SYS_munmap: return __do_munmap(__P(a), b);
  case SYS_mremap: return __do_mremap(__P(a), b, c, d);
  case SYS_mprotect: return __do_mprotect(__P(a), b, c);
  case SYS_madvise: return __do_madvise(__P(a), b, c);

  case SYS_clock_gettime: return __do_clock_gettime(a, __P(b));
  case SYS_clock_getres: return __do_clock_getres(a, __P(b));
  case SYS_nanosleep: return __do_clock_nanosleep(0, 0, __P(a), __P(b));
  case SYS_clock_nanosleep: return __do_clock_nanosleep(a, b, __P(c), __P(d));
  case SYS_times: return __do_times(__P(a));
  case SYS_getrusage: return __do_getrusage(a, __P(b));

  case SYS_rt_sigprocmask: return __do_sigprocmask(a, __P(b), __P(c));
  case SYS_rt_sigpending: return __do_sigpending(__P(a));
  case SYS_kill: case SYS_tkill: return __do_kill(a, b);

  case SYS_futex: return __do_futex(__P(a), b, c, __P(d));
  case SYS_getrandom: return __do_getrandom(__P(a), b);
  case SYS_uname: return __do_uname(__P(a));
  case SYS_prlimit64: return __do_prlimit(b, __P(c), __P(d));
  case SYS_sched_getaffinity: return __do_sched_getaffinity(b, __P(c));
  case SYS_sched_yield: return __do_sched_yield();
  case SYS_gettid: return __do_gettid();
  case SYS_getpid: case SYS_getpgid: case SYS_getsid: return __PROCESS_ID;
  case SYS_getppid: return 1;
  case SYS_getuid: case SYS_geteuid: case SYS_getgid: case SYS_getegid: return __USER_ID;
  case SYS_getgroups: case SYS_sync: case SYS_msync: return 0;
  case SYS_wait4: case SYS_waitid: return -ECHILD;
  default: return -ENOSYS;
  }
}

__INLINED long __syscall0(long n) { return __dispatch(n, 0, 0, 0, 0, 0, 0); }
__INLINED long __syscall1(long n, long a) { return __dispatch(n, a, 0, 0, 0, 0, 0); }
__INLINED long __syscall2(long n, long a, long b) { return __dispatch(n, a, b, 0, 0, 0, 0); }
__INLINED long __syscall3(long n, long a, long b, long c) { return __dispatch(n, a, b, c, 0, 0, 0); }
__INLINED long __syscall4(long n, long a, long b, long c, long d) { return __dispatch(n, a, b, c, d, 0, 0); }
__INLINED long __syscall5(long n, long a, long b, long c, long d, long e) { return __dispatch(n, a, b, c, d, e, 0); }
__INLINED long __syscall6(long n, long a, long b, long c, long d, long e, long f) {
  return __dispatch(n, a, b, c, d, e, f);
}
