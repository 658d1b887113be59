#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <fenv.h>
#include <ftw.h>
#include <grp.h>
#include <iconv.h>
#include <pwd.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "show.h"

static int visit(const char *path, const struct stat *status, int kind, struct FTW *place) { return 0; }

int main(void) {
  int fd = open("file", O_RDWR | O_CREAT, 0644);
  SHOW(fork());
  SHOW(execlp("./absent", "absent", NULL));
  SHOW(wait(0));
  SHOW(system(0));
  SHOW(system("true"));
  SHOW_POINTER(popen("true", "r"));
  SHOW(socketpair(AF_UNIX, SOCK_STREAM, 0, (int[2]){0}));
  SHOW_POINTER(dlopen("./absent.so", RTLD_NOW));
  SHOW_TEXT(dlerror());
  SHOW_TEXT(dlerror());
  SHOW(fesetround(FE_UPWARD) != 0);
  SHOW(mmap(0, 4096, PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  SHOW(mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0));
  char *page = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  SHOW(mprotect(page, 4096, PROT_NONE));
  signal(SIGSEGV, exit);
  SHOW(mprotect(page, 4096, PROT_READ));
  SHOW(fchmod(fd, 04755));
  SHOW(fchown(fd, 0, 0));
  SHOW(setuid(0));
  SHOW(setgroups(0, 0));
  SHOW(initgroups("nobody", 0));
  SHOW(getpwuid(getuid()) == 0);
  SHOW(nftw(".", visit, 1, FTW_CHDIR));
  SHOW(iconv_open("EUC-TW", "UTF-8"));
  SHOW(iconv_open("BIG5", "GB2312"));
  while (dup(fd) >= 0) {}
  SHOW(open("file", O_RDONLY));
}
