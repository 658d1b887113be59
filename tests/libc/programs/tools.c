/* What ordinary tools do with modes, pipes, locks and their standard streams. The first argument chooses a part. */
#define _GNU_SOURCE
#include <crypt.h>
#include <fcntl.h>
#include <ftw.h>
#include <obstack.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/auxv.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <time.h>
#include <unistd.h>

#include "show.h"

static struct stat status;
#define SHOW_MODE(path) printf("%s: %o\n", path, lstat(path, &status) ? 0 : status.st_mode)

static void modes(void) {
  SHOW(umask(027));
  int secret = open("secret", O_RDWR | O_CREAT | O_EXCL, 0600);
  close(open("script", O_WRONLY | O_CREAT, 0777));
  close(open("secret", O_WRONLY | O_CREAT, 0777));
  fclose(fopen("plain", "w"));
  SHOW(mkdir("folder", 0711));
  SHOW(umask(0));
  close(creat("shared", 0666));
  const char *names[] = {"secret", "script", "plain", "folder", "shared"};
  for (int i = 0; i < COUNT(names); i++) SHOW_MODE(names[i]);

  SHOW(symlink("plain", "link"));
  SHOW(chmod("link", 0604));
  SHOW(fchmodat(AT_FDCWD, "link", 0600, AT_SYMLINK_NOFOLLOW));
  SHOW(fchmodat(open(".", O_RDONLY), "shared", 0444, AT_SYMLINK_NOFOLLOW));
  SHOW(fchmod(open("folder", O_RDONLY), 01750));
  SHOW(fchmod(open("script", O_RDONLY), S_IFREG | 0500));
  SHOW(rename("secret", "moved"));
  SHOW(fchmod(secret, 0640));
  SHOW(rename("moved", "secret"));
  for (int i = 0; i < COUNT(names); i++) SHOW_MODE(names[i]);
  SHOW(access("script", X_OK));
  SHOW(access("plain", X_OK));
  SHOW(chmod("absent", 0600));
  SHOW(fchmod(99, 0600));
  SHOW(unlink("secret"));
  SHOW(fchmod(secret, 0400));
  SHOW(fstat(secret, &status) ?: status.st_mode);

  struct statvfs space;
  SHOW(statvfs(".", &space) ?: space.f_blocks * space.f_frsize);
  SHOW(fstatvfs(open("plain", O_RDONLY), &space) ?: space.f_bavail <= space.f_blocks);
  SHOW(statvfs("absent", &space));
}

static void attributes(void) {
  int fd = open("nameless", O_RDWR | O_CREAT, 0600);
  SHOW(chmod("nameless", 0640));
  SHOW(chown("nameless", getuid(), getgid()));
  SHOW(lchown("absent", -1, -1));
  SHOW(setuid(getuid()));
  SHOW(setegid(getgid()));
  SHOW(unlink("nameless"));
  SHOW(fchown(fd, -1, getgid()));
  SHOW(futimens(fd, (struct timespec[]){{1000, 0}, {2000, 0}}));
  SHOW(futimens(fd, (struct timespec[]){{0, UTIME_OMIT}, {3000, 0}}));
  SHOW(fstat(fd, &status) ?: status.st_atime + status.st_mtime);
  SHOW(posix_fadvise(fd, 0, 0, POSIX_FADV_SEQUENTIAL));
  SHOW(posix_fadvise(fd, 0, 0, 99));
}

static int events_of(int fd) {
  struct pollfd one = {fd, POLLIN | POLLOUT};
  return poll(&one, 1, 0) < 0 ? -1 : one.revents;
}

static int ends[2];
static void wake(int signal) { write(ends[1], "!", 1); }

static void pipes(void) {
  static char bytes[100000] = "through", back[100000];
  SHOW(pipe2(ends, O_NONBLOCK | O_CLOEXEC));
  SHOW(fcntl(ends[0], F_GETFL) + fcntl(ends[1], F_GETFD));
  SHOW(fstat(ends[0], &status) ?: status.st_mode);
  SHOW(lseek(ends[0], 0, SEEK_CUR));
  SHOW(read(ends[0], back, 1));
  SHOW(read(ends[1], back, 1));
  SHOW(events_of(ends[0]) * 100 + events_of(ends[1]));
  SHOW(write(ends[1], bytes, sizeof bytes));
  SHOW(write(ends[1], bytes, 1));
  SHOW(events_of(ends[0]) * 100 + events_of(ends[1]));
  SHOW(read(ends[0], back, 8192));
  SHOW(write(ends[1], bytes, 4096));
  SHOW(read(ends[0], back, sizeof back));
  SHOW_TEXT(back + 65536 - 8192);

  fd_set set;
  FD_ZERO(&set);
  FD_SET(ends[0], &set);
  struct timeval left = {0, 1000};
  SHOW(select(ends[0] + 1, &set, 0, 0, &left) + FD_ISSET(ends[0], &set));
  SHOW(left.tv_sec + left.tv_usec);
  FD_SET(ends[1], &set);
  left = (struct timeval){0, 90500000};
  SHOW(select(ends[1] + 1, 0, &set, 0, &left));
  SHOW(left.tv_sec > 30 && left.tv_sec <= 90 && left.tv_usec < 1000000);
  FD_CLR(ends[1], &set);
  signal(SIGUSR1, wake);
  raise(SIGUSR1);
  FD_SET(ends[0], &set);
  SHOW(pselect(ends[0] + 1, &set, 0, 0, 0, 0) + FD_ISSET(ends[0], &set));
  close(ends[1]);
  SHOW(events_of(ends[0]));
  SHOW(read(ends[0], back, 9) * 10 + read(ends[0], back, 9));

  SHOW(pipe(ends));
  close(ends[0]);
  SHOW(events_of(ends[1]));
  signal(SIGPIPE, SIG_IGN);
  SHOW(write(ends[1], "x", 1));
}

static void say(void *text) { puts(text); }

static void cleanups(void) {
  volatile long neighbours[8] = {1, 2, 3, 4, 5, 6, 7, 8};
  pthread_cleanup_push(say, "outer");
  pthread_cleanup_push(say, "never");
  pthread_cleanup_pop(0);
  pthread_cleanup_push(say, "popped");
  pthread_cleanup_pop(1);
  pthread_cleanup_push(say, "inner");
  for (int i = 0; i < 8; i++) SHOW(neighbours[i]);
  pthread_exit(0);
  pthread_cleanup_pop(0);
  pthread_cleanup_pop(0);
}

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free

static void obstacks(void) {
  struct obstack stack;
  obstack_init(&stack);
  char *first = obstack_copy0(&stack, "first", 5), *empty = obstack_finish(&stack);
  for (int i = 0; i < 3000; i++) obstack_printf(&stack, "%d,", i);
  SHOW(obstack_object_size(&stack));
  obstack_1grow(&stack, 0);
  char *numbers = obstack_finish(&stack);
  SHOW((long)obstack_alloc(&stack, 100000) % 16);
  SHOW_TEXT(numbers + 13870);
  obstack_free(&stack, empty);
  SHOW(obstack_memory_used(&stack));
  SHOW_TEXT(first);
  obstack_free(&stack, 0);
}

static void farewell(int code, void *text) { printf("%s %d\n", (char *)text, code); }

static int visit(const char *path, const struct stat *status, int kind) { return printf("%s %d\n", path, kind) < 0; }

static void extensions(void) {
  const char *settings[] = {"ab", "$1$salt$", "$5$salt$", "$6$rounds=1000$salt$", "$?$", "",
                            "$2b$04$abcdefghijklmnopqrstuu"};
  for (int i = 0; i < COUNT(settings); i++) SHOW_TEXT(crypt("password", settings[i]));
  static int32_t state[16], number;
  struct random_data data = {0};
  SHOW(initstate_r(7, (char *)state, sizeof state, &data) ?: random_r(&data, &number) ?: number);
  SHOW(srandom_r(8, &data) ?: random_r(&data, &number) ?: number);
  SHOW(getauxval(AT_PAGESZ) + getauxval(AT_SECURE) + getauxval(999));
  SHOW(rpmatch("Yes") * 100 + rpmatch("no") * 10 + rpmatch("9"));
  SHOW(dup2(1, 40) + close_range(40, 50, 0) + close(40));
  SHOW(renameat2(AT_FDCWD, "lines", AT_FDCWD, "renamed", 0));
  SHOW(ftw(".", visit, 4));
  on_exit(farewell, "on_exit");
}

static void shared_mapping(void) {
  int writing = open("mapped", O_WRONLY | O_CREAT, 0600), reading = open("mapped", O_RDONLY);
  write(writing, "before", 6);
  char *bytes = mmap(0, 4096, PROT_READ, MAP_SHARED, reading, 0);
  close(reading);
  write(writing, " and after", 10);
  pwrite(writing, "B", 1, 0);
  SHOW_TEXT(bytes);
  ftruncate(writing, 3);
  SHOW_TEXT(bytes);
  SHOW(mprotect(bytes, 4096, PROT_READ | PROT_WRITE));
  SHOW(munmap(bytes, 4096));
}

static void first_line(void) {
  char line[80];
  fputs(fgets(line, sizeof line, stdin), stdout);
  SHOW(pread(0, line, 3, 1));
  SHOW(events_of(0) & POLLIN);
}

/* As xz does, it skips zeros only where that is safe. */
static void hole(void) {
  write(1, "a", 1);
  if (fcntl(1, F_GETFL) & O_APPEND || lseek(1, 2, SEEK_CUR) < 0) write(1, "\0", 2);
  write(1, "b", 1);
}

/* The test sends a line once it has seen the first results. */
static void late_input(void) {
  char line[80];
  struct pollfd input = {0, POLLIN};
  SHOW(poll(&input, 1, 20));
  SHOW(fcntl(0, F_SETFL, O_NONBLOCK));
  SHOW(read(0, line, sizeof line));
  fflush(stdout);
  SHOW(poll(&input, 1, -1));
  SHOW(read(0, line, sizeof line));
  SHOW(poll(&input, 1, 60000));
  SHOW(read(0, line, sizeof line));
}

static void busy(void) {
  while (clock() < CLOCKS_PER_SEC / 1000) {}
}

#define RANGE(type, start, size) (&(struct flock){type, SEEK_SET, start, size})

/* Keeps its locks until its input ends. */
static void hold(void) {
  int fd = open("locked", O_RDWR | O_CREAT, 0644);
  SHOW(fcntl(fd, F_SETLK, RANGE(F_WRLCK, 0, 30)));
  SHOW(fcntl(fd, F_SETLK, RANGE(F_UNLCK, 10, 10)));
  SHOW(fcntl(fd, F_SETLK, RANGE(F_RDLCK, 20, 5)));
  SHOW(flock(fd, LOCK_SH));
  SHOW(utimensat(AT_FDCWD, "locked", 0, 0));
  SHOW(chmod("locked", 0600));
  fflush(stdout);
  getchar();
}

static void contend(void) {
  int fd = open("locked", O_RDWR), again = open("locked", O_RDWR);
  for (int at = 0; at < 35; at += 5) {
    struct flock test = *RANGE(F_RDLCK, at, 5);
    SHOW(fcntl(fd, F_GETLK, &test) ?: test.l_type * 10000 + test.l_start * 100 + test.l_len);
    SHOW(fcntl(fd, F_SETLK, RANGE(F_WRLCK, at, 5)));
  }
  SHOW(lockf(fd, F_TEST, 1));
  SHOW(lockf(fd, F_TLOCK, 1));
  SHOW(fcntl(again, F_SETLK, RANGE(F_WRLCK, 15, -5)));
  SHOW(fcntl(again, F_OFD_SETLK, RANGE(F_RDLCK, 10, 1)));
  SHOW(fcntl(fd, F_SETLK, RANGE(F_RDLCK, -1, 1)));
  SHOW(flock(fd, LOCK_EX | LOCK_NB));
  SHOW(flock(fd, LOCK_SH | LOCK_NB));
  fflush(stdout);
  SHOW(fcntl(fd, F_SETLKW, RANGE(F_WRLCK, 0, 0)));
  SHOW(flock(fd, LOCK_EX));
  SHOW(flock(again, LOCK_SH | LOCK_NB));
  close(fd);
  SHOW(flock(again, LOCK_SH | LOCK_NB));
  SHOW(fcntl(again, F_OFD_SETLK, RANGE(F_RDLCK, 10, 1)));
}

int main(int argc, char **argv) {
#define PART(name) \
  if (!strcmp(argv[i], #name)) name()
  for (int i = 1; i < argc; i++) {
    PART(modes);
    PART(attributes);
    PART(pipes);
    PART(obstacks);
    PART(extensions);
    PART(shared_mapping);
    PART(cleanups);
    PART(first_line);
    PART(hole);
    PART(late_input);
    PART(busy);
    PART(hold);
    PART(contend);
  }
}
