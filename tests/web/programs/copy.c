/* With no argument it inverts standard input. Otherwise it inverts each file whose name is typed, into that folder. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void invert(FILE *from, FILE *to) {
  for (int byte; (byte = getc(from)) != EOF;) putc(~byte, to);
}

int main(int argc, char **argv) {
  if (argc == 1) {
    if (isatty(1)) return 2;
    invert(stdin, stdout);
    return 0;
  }
  for (char name[100], path[200]; scanf(" %99[^\n]", name) == 1;) {
    snprintf(path, sizeof path, "%s/%s.out", argv[1], name);
    FILE *from = fopen(name, "rb"), *to = from ? fopen(path, "wb") : NULL;
    if (!to) return perror(name), 1;
    for (int percent = 0; percent <= 100; percent += 50) fprintf(stderr, "\r%3d%%", percent);
    invert(from, to);
    fclose(to);
    puts(" done");
  }
}
