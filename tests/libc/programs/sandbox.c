/* Runs with no permission, in a folder that holds a file named "secret". */
#include <dirent.h>
#include <ne_filesystem/ne_filesystem.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "show.h"

static const char *write_and_read(FILE *file) {
  static char line[16];
  if (!file) return strerror(errno);
  fputs("written", file);
  rewind(file);
  return fgets(line, sizeof line, file);
}

int main(void) {
  struct stat status;
  SHOW_POINTER(fopen("secret", "r"));
  SHOW_POINTER(fopen("secret", "w"));
  SHOW_POINTER(fopen("absent", "r"));
  SHOW_POINTER(fopen("new", "w"));
  SHOW_POINTER(fopen("/TMP/../outside", "w"));
  SHOW_POINTER(opendir("."));
  SHOW(stat("secret", &status));
  SHOW(remove("secret"));
  SHOW(rename("secret", "moved"));
  SHOW(mkdir("new", 0777));

  char template[] = "/tmp/nameXXXXXX", name[L_tmpnam];
  SHOW_TEXT(write_and_read(tmpfile()));
  SHOW_TEXT(write_and_read(fdopen(mkstemp(template), "w+")));
  SHOW(unlink(template));
  SHOW_TEXT(write_and_read(fopen(tmpnam(name), "w+")));
  SHOW(remove(name));
  SHOW(fputs("gone", fopen("/dev/null", "w")) >= 0);

  char *own = ne_filesystem_get_special_path(0, ne_filesystem_special_path_directory_private);
  SHOW(chdir(own));
  SHOW_TEXT(write_and_read(fopen("kept", "w+")));
  *strrchr(own, '/') = 0;
  SHOW(stat(own, &status) ?: S_ISDIR(status.st_mode));
  SHOW_POINTER(opendir(own));
}
