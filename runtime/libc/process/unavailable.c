/* What no target can do, where a failing system call would not be enough to make musl say so. */
#include <errno.h>
#include <semaphore.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "libc.h"

static int fail(int number) {
  errno = number;
  return -1;
}

weak pid_t fork(void) { return fail(ENOSYS); }
weak pid_t vfork(void) { return fail(ENOSYS); }
weak int daemon(int keep_folder, int keep_streams) { return fail(ENOSYS); }
weak int execvp(const char *file, char *const argv[]) { return fail(ENOSYS); }
weak int execvpe(const char *file, char *const argv[], char *const envp[]) { return fail(ENOSYS); }
weak int pclose(FILE *stream) { return fail(ECHILD); }
weak int shm_open(const char *name, int flags, mode_t mode) { return fail(ENOSYS); }
weak int shm_unlink(const char *name) { return fail(ENOSYS); }
weak int sem_unlink(const char *name) { return fail(ENOSYS); }
weak int sem_close(sem_t *semaphore) { return fail(EINVAL); }
weak int getloadavg(double *loads, int count) { return fail(ENOSYS); }
weak int timer_create(clockid_t clock, struct sigevent *restrict event, timer_t *restrict out) { return fail(ENOSYS); }
weak int timer_delete(timer_t timer) { return fail(EINVAL); }

weak int timer_settime(timer_t timer, int flags, const struct itimerspec *restrict next,
                       struct itimerspec *restrict old) {
  return fail(EINVAL);
}

weak sem_t *sem_open(const char *name, int flags, ...) {
  errno = ENOSYS;
  return SEM_FAILED;
}

weak ssize_t splice(int from, off_t *from_offset, int to, off_t *to_offset, size_t size, unsigned flags) {
  return fail(ENOSYS);
}

/* The heap belongs to the runtime. */
weak int brk(void *end) { return fail(ENOMEM); }
weak void *sbrk(intptr_t increment) { return (void *)(intptr_t)fail(ENOMEM); }

/* Wasm's call stack cannot be read, so a backtrace has no frames. */
weak int backtrace(void **frames, int count) { return 0; }
weak char **backtrace_symbols(void *const *frames, int count) { return 0; }
weak void backtrace_symbols_fd(void *const *frames, int count, int fd) {}

/* With no command, this asks whether there is a shell. */
weak int system(const char *command) { return command ? fail(ENOSYS) : 0; }

weak FILE *popen(const char *command, const char *mode) {
  errno = ENOSYS;
  return 0;
}

weak int posix_spawn(pid_t *restrict process, const char *restrict path, const posix_spawn_file_actions_t *actions,
                     const posix_spawnattr_t *restrict attributes, char *const *restrict argv,
                     char *const *restrict envp) {
  return ENOSYS;
}
weak_alias(posix_spawn, posix_spawnp);

/* A static program has no program headers to show on Wasm, so it shows none anywhere. */
weak int dl_iterate_phdr(void *visit, void *data) { return 0; }
