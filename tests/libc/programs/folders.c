#define _GNU_SOURCE
#include <dirent.h>
#include <fnmatch.h>
#include <ftw.h>
#include <glob.h>
#include <libgen.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "show.h"

static int kinds[8];

static int count_and_remove(const char *path, const struct stat *status, int kind, struct FTW *place) {
  kinds[kind]++;
  return remove(path);
}

static int count_entries(DIR *folder) {
  int count = 0;
  while (readdir(folder)) count++;
  return count;
}

int main(void) {
  mkdir("top", 0777);
  mkdir("top/many", 0777);
  fclose(fopen("top/a.txt", "w"));
  fclose(fopen("top/\xc3\xa9.txt", "w"));
  SHOW(symlink("a.txt", "top/link"));
  for (int i = 0; i < 200; i++) {
    char path[64];
    snprintf(path, sizeof path, "top/many/a-name-of-some-length-%d", i);
    fclose(fopen(path, "w"));
  }

  struct dirent **entries;
  int count = scandir("top", &entries, 0, alphasort);
  for (int i = 0; i < count; i++) printf("%s %d %d\n", entries[i]->d_name, entries[i]->d_type, entries[i]->d_ino != 0);
  SHOW_POINTER(opendir("nothing"));
  SHOW_POINTER(opendir("top/a.txt"));

  DIR *folder = opendir("top/many");
  for (int i = 0; i < 70; i++) readdir(folder);
  long place = telldir(folder);
  SHOW(count_entries(folder));
  seekdir(folder, place);
  SHOW(count_entries(folder));
  fclose(fopen("top/many/late", "w"));
  rewinddir(folder);
  SHOW(count_entries(folder));
  SHOW(closedir(folder));

  glob_t found;
  SHOW(glob("top/*/*-19?", 0, 0, &found));
  SHOW(glob("top/[a-m]*", GLOB_APPEND | GLOB_MARK, 0, &found));
  for (size_t i = 0; i < found.gl_pathc; i++) puts(found.gl_pathv[i]);
  globfree(&found);
  SHOW(glob("top/z*", 0, 0, &found) == GLOB_NOMATCH);
  SHOW(fnmatch("*.TXT", "a.txt", FNM_CASEFOLD));
  SHOW(fnmatch("*", "a/b", FNM_PATHNAME));

  SHOW(nftw("top", count_and_remove, 8, FTW_DEPTH | FTW_PHYS));
  printf("%d files, %d folders, %d links\n", kinds[FTW_F], kinds[FTW_DP], kinds[FTW_SL]);
  const char *paths[] = {"/usr/lib/", "/", "//", "name", "", "a/b"};
  for (size_t i = 0; i < COUNT(paths); i++) puts(basename(strdup(paths[i])));
  SHOW_TEXT(dirname(strdup("/usr/lib/")));
}
