/* Does to its host whatever its first argument names. */
#include "ne_io/ne_io.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

static double seconds(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

static void waiting(void) {
  double start = seconds(CLOCK_MONOTONIC);
  usleep(50000);
  unsigned long noise[2] = {0};
  getrandom(noise, sizeof noise, 0);
  printf("slept=%d dated=%d random=%d\n", seconds(CLOCK_MONOTONIC) - start >= 0.05, time(NULL) > 1700000000, noise[0] != noise[1]);
  ne_core_stream input;
  ne_io_get_input(NULL, &input);
  char first;
  int got = input.read(NULL, &input, &first, 1, NE_CORE_FALSE);
  printf("terminal=%d got=%d\n", isatty(0), got);
  while (!got && !input.read(NULL, &input, &first, 1, NE_CORE_FALSE)) usleep(1000);
  printf("first=%c\n", first);
}

static void fill_disk(void) {
  static char megabyte[1 << 20];
  for (int round = 0; round < 2; round++) {
    int file = open("/tmp/large", O_CREAT | O_WRONLY, 0600), count = 0;
    while (write(file, megabyte, sizeof megabyte) > 0) count++;
    printf("%d MiB: %s\n", count, strerror(errno));
    unlink("/tmp/large");
    close(file);
  }
}

static void list_many(void) {
  char path[300];
  for (int index = 0; index < 500; index++) {
    snprintf(path, sizeof path, "/tmp/%0200d", index);
    close(open(path, O_CREAT | O_WRONLY, 0600));
  }
  int sum = 0;
  DIR *folder = opendir("/tmp");
  for (struct dirent *entry; (entry = readdir(folder));) sum += atoi(entry->d_name);
  printf("sum=%d\n", sum);
}

int main(int argc, char **argv) {
  if (!strcmp(argv[1], "wait")) waiting();
  if (!strcmp(argv[1], "fill")) fill_disk();
  if (!strcmp(argv[1], "list")) list_many();
  if (!strcmp(argv[1], "trap")) __builtin_trap();
}
