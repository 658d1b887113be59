/* The first argument says which part to run. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <netdb.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "../../libc/programs/show.h"

/* Wine takes its zone from TZ, which the program must then not see. */
static void zone(void) {
  if (getenv("USERPROFILE")) unsetenv("TZ");
  for (time_t moment = 1767225600; moment < 1767225600 + 2 * 366 * 86400; moment += 1800) {
    static long last = -1;
    struct tm *local = localtime(&moment);
    if (local->tm_gmtoff != last) printf("%ld %ld %d\n", moment, last = local->tm_gmtoff, local->tm_isdst);
  }
}

static int lock(int file, int command, int type, long start, long size) {
  struct flock range = {type, SEEK_SET, start, size};
  return fcntl(file, command, &range) ?: range.l_type;
}

/* The locks of open files conflict as those of two processes do. */
static void locks(void) {
  int a = open("file", O_RDWR | O_CREAT, 0644), b = open("file", O_RDWR);
  SHOW(lock(a, F_OFD_SETLK, F_RDLCK, 0, 100) + lock(b, F_OFD_SETLK, F_RDLCK, 90, 0));
  SHOW(lock(a, F_OFD_SETLK, F_WRLCK, 0, 100));
  SHOW(lock(b, F_OFD_GETLK, F_WRLCK, 0, 1));
  SHOW(lock(a, F_OFD_SETLK, F_WRLCK, 10, 30) + lock(a, F_OFD_SETLK, F_UNLCK, 20, 10));
  for (int at = 9; at <= 40; at++) SHOW(lock(b, F_OFD_GETLK, F_WRLCK, at, 1));
  SHOW(pwrite(b, "advisory", 8, 10));
  SHOW(flock(a, LOCK_SH) + flock(b, LOCK_EX | LOCK_NB));
  SHOW(close(a) + flock(b, LOCK_EX | LOCK_NB) + lock(b, F_OFD_SETLK, F_WRLCK, 0, 50));
  a = open("file", O_RDWR);
  SHOW(lock(b, F_OFD_SETLK, F_UNLCK, 0, 0) + lock(a, F_SETLK, F_WRLCK, 0, 0) + lock(b, F_OFD_GETLK, F_RDLCK, 5, 1));
  SHOW(close(open("file", O_RDONLY)) + lock(b, F_OFD_GETLK, F_RDLCK, 5, 1));
}

static void modes(void) {
  struct stat status;
  umask(022);
  SHOW(close(creat("secret", 0600)) + close(creat("plain", 0666)) + mkdir("own", 0700) + close(creat("own/inner", 0666)));
  SHOW(close(creat("closed", 0644)) + chmod("closed", 0400));
  const char *names[] = {"secret", "plain", "own", "own/inner", "closed"};
  for (int i = 0; i < COUNT(names); i++) SHOW(stat(names[i], &status) ?: status.st_mode);
}

static void names(void) {
  struct addrinfo *found;
  SHOW(getaddrinfo("localhost", "80", &(struct addrinfo){.ai_family = AF_INET, .ai_socktype = SOCK_STREAM}, &found));
  SHOW(ntohl(((struct sockaddr_in *)found->ai_addr)->sin_addr.s_addr));
}

static void console(void) {
  char line[80];
  setbuf(stdout, 0);
  for (const char *text = "två€:"; *text; text++) putchar(*text);
  poll(&(struct pollfd){0, POLLIN}, 1, -1);
  fgets(line, sizeof line, stdin);
  printf("<%d,%d,%d>\n", isatty(0), isatty(1), strcmp(line, "grüß\n"));
}

int main(int argc, char **argv) {
  if (!strcmp(argv[1], "zone")) zone();
  if (!strcmp(argv[1], "locks")) locks();
  if (!strcmp(argv[1], "modes")) modes();
  if (!strcmp(argv[1], "names")) names();
  if (!strcmp(argv[1], "console")) console();
}
