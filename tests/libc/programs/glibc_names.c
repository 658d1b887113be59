/* Built with many sets of flags, under which glibc's headers turn these calls into other names or into inline code. */
#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wchar.h>

#include "show.h"

static volatile size_t four = 4;
static volatile int reading = O_RDONLY;

static void note(int signal) { puts("handled"); }

static void print_list(const char *format, ...) {
  char buffer[32];
  va_list list, copy;
  va_start(list, format);
  va_copy(copy, list);
  vsnprintf(buffer, sizeof buffer, format, copy);
  vfprintf(stdout, format, list);
  puts(buffer);
  va_end(copy);
  va_end(list);
}

int main(int argc, char **argv) {
  char buffer[PATH_MAX], small[16] = "";
  memcpy(small, "abcdefgh", four);
  strncat(small, "-tail", four);
  memmove(small + 1, small, four);
  sprintf(buffer, "%s %d", small, toupper(small[0]));
  print_list("%s %.1f ", buffer, 2.5);

  FILE *file = fopen("file", "w+");
  fprintf(file, "%d line\n", 12);
  putc_unlocked('!', file);
  fseeko(file, 0, SEEK_SET);
  int number;
  SHOW(fscanf(file, "%d", &number));
  SHOW_TEXT(fgets(small, (int)four, file));
  SHOW(fread(small, 1, four - 1, file));
  SHOW(getc_unlocked(file));
  SHOW(ftello(file));
  fclose(file);

  int fd = open("file", reading);
  struct stat status;
  SHOW(read(fd, small, four) + pread(fd, small, four, 6) + lseek(fd, 0, SEEK_END));
  SHOW(fcntl(fd, F_GETFD));
  SHOW(fstat(fd, &status) + stat("file", &status) + lstat("file", &status));
  SHOW(status.st_size);
  SHOW_POINTER(getcwd(buffer, sizeof buffer - four));
  SHOW_POINTER(readdir(opendir(".")));
  fd_set set;
  FD_ZERO(&set);
  FD_SET(fd, &set);
  SHOW(select(fd + 1, &set, 0, 0, 0));

  wchar_t wide[8];
  SHOW(mbstowcs(wide, "12", four) + MB_CUR_MAX);
  SHOW(wcstol(wide, 0, 10) + strtoimax("-5", 0, 10) + atoi("3"));
  SHOW(isnan(sqrt(-(double)four)) && errno == EDOM);
  SHOW(!!isalpha(small[0]));
  buffer[0] = 0;
  SHOW(strerror_r(999, buffer, sizeof buffer) != 0);
  SHOW_TEXT(buffer);

  signal(SIGUSR1, note);
  raise(SIGUSR1);
  SHOW(signal(SIGUSR1, SIG_IGN) == note);
  SHOW(getopt(3, (char *[]){"program", "operand", "-a", 0}, "a"));
}
