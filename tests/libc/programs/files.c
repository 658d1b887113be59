#define _GNU_SOURCE
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>
#include <utime.h>

#include "show.h"

static struct stat status;
static char buffer[PATH_MAX];

static void use_descriptors(void) {
  int fd = open("data", O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
  SHOW(open("data", O_RDWR | O_CREAT | O_EXCL, 0644));
  SHOW(write(fd, "0123456789", 10));
  SHOW(pwrite(fd, "ab", 2, 20));
  SHOW(lseek(fd, 0, SEEK_CUR));
  SHOW(pread(fd, buffer, 100, 8));
  SHOW(memcmp(buffer, "89\0\0\0\0\0\0\0\0\0\0ab", 14));
  SHOW(pread(fd, buffer, 1, -1));
  SHOW(lseek(fd, -1, SEEK_SET));
  SHOW(lseek(fd, 1LL << 33, SEEK_SET));
  SHOW(read(fd, buffer, 1));

  int copy = dup(fd);
  SHOW(fcntl(fd, F_GETFD));
  SHOW(fcntl(copy, F_GETFD));
  SHOW(lseek(copy, 2, SEEK_SET));
  SHOW(lseek(fd, 0, SEEK_CUR));
  SHOW(close(fd));
  SHOW(close(fd));
  struct iovec parts[] = {{buffer, 2}, {buffer + 10, 3}};
  SHOW(readv(copy, parts, 2));
  SHOW(writev(copy, parts, 2));
  SHOW(fcntl(copy, F_DUPFD, 100));
  SHOW(dup2(copy, 50));
  SHOW(fcntl(50, F_GETFL) & O_ACCMODE);
  SHOW(fcntl(50, F_SETFL, O_APPEND));
  SHOW(write(50, "!", 1));
  SHOW(lseek(50, 0, SEEK_CUR));
  SHOW(ftruncate(50, 12));
  SHOW(posix_fallocate(50, 0, 16));
  SHOW(fsync(50));
  SHOW(fstat(50, &status) ?: status.st_size);

  struct flock lock = {.l_type = F_WRLCK, .l_len = 1};
  SHOW(fcntl(50, F_SETLK, &lock));
  SHOW(fcntl(50, F_GETLK, &lock) ?: lock.l_type == F_UNLCK);
  int reader = open("data", O_RDONLY);
  lock.l_type = F_WRLCK;
  SHOW(fcntl(reader, F_SETLK, &lock));
  SHOW(write(reader, "x", 1));
  SHOW(ftruncate(reader, 0));
  SHOW(read(open("data", O_WRONLY), buffer, 1));
  SHOW(read(reader, buffer, 12));
  printf("%.12s\n", buffer);

  SHOW(futimens(50, (struct timespec[]){{100, 0}, {200, 0}}));
  SHOW(stat("data", &status) ?: status.st_mtime);
  SHOW(utime("data", &(struct utimbuf){300, 400}));
  SHOW(stat("data", &status) ?: status.st_mtime + status.st_atime);
}

static void use_paths(void) {
  SHOW(mkdir("folder", 0755));
  SHOW(mkdir("folder", 0755));
  SHOW(mkdir("data/below", 0755));
  SHOW(open("data", O_RDONLY | O_DIRECTORY));
  int folder = open("folder", O_RDONLY);
  SHOW(read(folder, buffer, 1));
  SHOW(fsync(folder));
  SHOW(fstat(folder, &status) ?: S_ISDIR(status.st_mode));
  SHOW(close(openat(folder, "inner", O_WRONLY | O_CREAT, 0600)));
  SHOW(access("folder/inner", R_OK | W_OK));
  SHOW(access("folder/inner", X_OK));
  SHOW(faccessat(folder, "nothing", F_OK, AT_EACCESS));
  SHOW(symlink("folder/inner", "link"));
  SHOW(readlink("link", buffer, 6));
  SHOW(readlink("data", buffer, 6));
  SHOW(open("link", O_RDONLY | O_NOFOLLOW));
  SHOW(lstat("link", &status) ?: S_ISLNK(status.st_mode));
  SHOW(truncate("link", 5));
  SHOW(stat("link", &status) ?: status.st_size);
  SHOW(link("data", "second"));
  SHOW(stat("data", &status) ?: status.st_nlink);
  size_t here = strlen(getcwd(buffer, sizeof buffer));
  SHOW_TEXT(realpath("./folder/../link", buffer) + here);
  SHOW_POINTER(realpath("nothing", 0));
  SHOW_POINTER(getcwd(buffer, 1));
  SHOW(chdir("data"));
  SHOW(fchdir(folder));
  SHOW_TEXT(getcwd(buffer, sizeof buffer) + here);
  SHOW(renameat(folder, "inner", AT_FDCWD, "renamed"));
  SHOW(chdir(".."));
  SHOW(rmdir("folder"));
  SHOW(rmdir("data"));
  SHOW(unlink("folder"));
  SHOW(unlinkat(folder, "renamed", 0));
  SHOW(remove("folder"));
  SHOW(unlink("link"));
}

static void use_devices_and_templates(void) {
  SHOW(read(open("/dev/null", O_RDONLY), buffer, 8));
  SHOW(read(open("/dev/zero", O_RDONLY), buffer, 8) + buffer[0]);
  SHOW(read(open("/dev/urandom", O_RDONLY), buffer, 16));
  SHOW(memcmp(buffer, buffer + 8, 8) != 0);
  SHOW(stat("/dev/null", &status) ?: S_ISCHR(status.st_mode));
  char first[] = "fileXXXXXX", second[] = "fileXXXXXX", folder[] = "folderXXXXXX", wrong[] = "file";
  SHOW(close(mkstemp(first)) | close(mkstemp(second)));
  SHOW(strcmp(first, second) != 0);
  SHOW(rmdir(mkdtemp(folder)));
  SHOW(mkstemp(wrong));
}

int main(void) {
  use_descriptors();
  use_paths();
  use_devices_and_templates();
}
