/* Linux's system calls, made of ne_ calls. Each returns its result, or an errno value negated. */
#ifndef SYSTEM_CALLS_H
#define SYSTEM_CALLS_H

#include <features.h>

/* Wasm has no processes or users, so every target reports the same ones. */
#define __PROCESS_ID 2
#define __USER_ID 1000

struct flock;
struct iovec;
struct pollfd;
struct rlimit;
struct rusage;
struct stat;
struct statfs;
struct timespec;
struct tms;
struct utsname;

hidden long __do_read(int fd, void *buffer, unsigned long size);
hidden long __do_write(int fd, const void *buffer, unsigned long size);
hidden long __do_readv(int fd, const struct iovec *parts, int count);
hidden long __do_writev(int fd, const struct iovec *parts, int count);
hidden long __do_pread(int fd, void *buffer, unsigned long size, long offset);
hidden long __do_pwrite(int fd, const void *buffer, unsigned long size, long offset);
hidden long __do_preadv(int fd, const struct iovec *parts, int count, long offset);
hidden long __do_pwritev(int fd, const struct iovec *parts, int count, long offset);
hidden long __do_lseek(int fd, long offset, int whence);
hidden long __do_fsync(int fd);
hidden long __do_ftruncate(int fd, long size);
hidden long __do_fallocate(int fd, int mode, long offset, long size);

hidden long __do_openat(int folder, const char *path, int flags, unsigned mode);
hidden long __do_close(int fd);
hidden long __do_dup(int fd, int lowest, int flags);
hidden long __do_dup2(int fd, int copy, int flags);
hidden long __do_pipe(int ends[2], int flags);
hidden long __do_fcntl(int fd, int command, long argument);
hidden long __do_lock_range(int fd, int command, struct flock *range);
hidden long __do_flock(int fd, int operation);
hidden long __do_ioctl(int fd, int request, void *argument);
hidden long __do_window_size(int fd, void *out);
hidden long __do_fadvise(int fd, long size, int advice);
hidden long __do_getdents(int fd, char *buffer, unsigned long size);
hidden long __do_poll(struct pollfd *watched, unsigned long count, int milliseconds);
hidden long __do_ppoll(struct pollfd *watched, unsigned long count, const struct timespec *timeout,
                       const unsigned long *mask);
hidden long __do_pselect(int count, void *reading, void *writing, void *failing, const struct timespec *timeout,
                         const unsigned long *mask);

hidden long __do_fstatat(int folder, const char *path, struct stat *out, int flags);
hidden long __do_fstat(int fd, struct stat *out);
hidden long __do_faccessat(int folder, const char *path, int wanted, int flags);
hidden long __do_utimensat(int folder, const char *path, const struct timespec *times, int flags);
hidden long __do_statfs(const char *path, struct statfs *out);
hidden long __do_fstatfs(int fd, struct statfs *out);

hidden long __do_umask(unsigned mask);
hidden long __do_fchmod(int fd, unsigned mode);
hidden long __do_fchmodat(int folder, const char *path, unsigned mode, int flags);
hidden long __do_fchownat(int folder, const char *path, unsigned user, unsigned group, int flags);

hidden long __do_mkdirat(int folder, const char *path, unsigned mode);
hidden long __do_unlinkat(int folder, const char *path, int flags);
hidden long __do_renameat(int from_folder, const char *from, int to_folder, const char *to);
hidden long __do_linkat(int from_folder, const char *from, int to_folder, const char *to, int flags);
hidden long __do_symlinkat(const char *target, int folder, const char *path);
hidden long __do_readlinkat(int folder, const char *path, char *buffer, unsigned long size);
hidden long __do_truncate(const char *path, long size);
hidden long __do_getcwd(char *buffer, unsigned long size);
hidden long __do_chdir(int folder, const char *path);

hidden long __do_mmap(char *address, unsigned long size, int protection, int flags, int fd, long offset);
hidden long __do_munmap(char *address, unsigned long size);
hidden long __do_mremap(char *address, unsigned long old_size, unsigned long new_size, int flags);
hidden long __do_mprotect(char *address, unsigned long size, int protection);
hidden long __do_madvise(char *address, unsigned long size, int advice);

hidden long __do_clock_gettime(int clock, struct timespec *out);
hidden long __do_clock_getres(int clock, struct timespec *out);
hidden long __do_clock_nanosleep(int clock, int flags, const struct timespec *time, struct timespec *left);
hidden long __do_times(struct tms *out);
hidden long __do_getrusage(int who, struct rusage *out);

hidden long __do_sigprocmask(int how, const unsigned long *set, unsigned long *old);
hidden long __do_sigpending(unsigned long *out);
hidden long __do_kill(int process, int signal);

hidden long __do_futex(const unsigned *word, int operation, unsigned value, const struct timespec *limit);
hidden long __do_sched_yield(void);
hidden long __do_gettid(void);
hidden long __do_getrandom(void *buffer, unsigned long size);
hidden long __do_uname(struct utsname *out);
hidden long __do_sched_getaffinity(unsigned long size, unsigned long *set);
hidden long __do_prlimit(int resource, const struct rlimit *wanted, struct rlimit *out);

#endif
