#define _GNU_SOURCE
#include <getopt.h>
#include <stdlib.h>

#include "show.h"

static int flag;
static const struct option OPTIONS[] = {{"verbose", no_argument, &flag, 1},
                                        {"version", no_argument, 0, 'V'},
                                        {"file", required_argument, 0, 'f'},
                                        {"colour", optional_argument, 0, 'c'},
                                        {0}};

static void parse(int style, const char *letters, const char *line) {
  char *argv[32] = {"program"};
  int argc = 1, option, index = -1;
  for (char *word = strtok(strdup(line), " "); word; word = strtok(0, " ")) argv[argc++] = word;
  optind = flag = 0;
  printf("%s [%s]:", letters, line);
  __typeof(getopt_long) *with_long = style == 1 ? getopt_long : getopt_long_only;
  while ((option = style ? with_long(argc, argv, letters, OPTIONS, &index) : getopt(argc, argv, letters)) != -1) {
    int culprit = option == '?' || option == ':' ? optopt : 0;
    printf(" %d(%s,%d,%d,%d)", option, optarg ? optarg : "", optind, index, culprit);
  }
  printf(" flag %d, from %d of", flag, optind);
  for (int i = 1; i < argc; i++) printf(" %s", argv[i]);
  putchar('\n');
}

int main(void) {
  const char *letters[] = {"abf:c::", ":abf:c::", "+abf:c::", "-abf:c::"};
  const char *lines[] = {"",          "-ab -f x -fy -c -cz", "one -a two three -f x four", "one -a -- -b two", "-- one",
                         "one - -xa", "one -bf",             "one two --",                 "-a one -b --"};
  const char *long_lines[] = {"one --verb --file=x two --file y --colour --colour=red",
                              "--ver --nothing --version=1 --file", "-verb -f x -file y -ab -zz"};
  for (size_t l = 0; l < COUNT(letters); l++) {
    for (int style = 0; style < 3; style++) {
      for (size_t i = 0; style < 2 && i < COUNT(lines); i++) parse(style, letters[l], lines[i]);
      for (size_t i = 0; style > 0 && i < COUNT(long_lines); i++) parse(style, letters[l], long_lines[i]);
    }
  }
}
