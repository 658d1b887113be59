#define _GNU_SOURCE
#include <stdlib.h>
#include <unistd.h>

#include "show.h"

static void use_a_file(void) {
  char line[32];
  SHOW_POINTER(fopen("missing", "r"));
  SHOW_POINTER(fopen("missing/file", "w"));
  SHOW_POINTER(fopen(".", "w"));
  SHOW_POINTER(fopen("", "r"));
  FILE *file = fopen("file", "w+");
  SHOW_POINTER(fopen("file", "wx"));
  SHOW(fprintf(file, "one\ntwo\nthree"));
  SHOW(ftell(file));
  rewind(file);
  SHOW_TEXT(fgets(line, sizeof line, file));
  SHOW(ungetc('X', file));
  SHOW(ftell(file));
  SHOW(getc(file));
  fpos_t place;
  fgetpos(file, &place);
  SHOW(fread(line, 1, sizeof line, file));
  SHOW(feof(file));
  fsetpos(file, &place);
  fputs("TWO", file);
  SHOW(fseek(file, -100, SEEK_CUR));
  SHOW(fclose(file));

  file = fopen("file", "a");
  SHOW(ftell(file));
  SHOW(getc(file));
  SHOW(ferror(file));
  clearerr(file);
  SHOW(fseek(file, 1, SEEK_SET));
  SHOW(ftell(file));
  fputs("\nfour\n", file);
  fflush(file);
  SHOW(ftell(file));
  file = freopen("file", "a+", file);
  SHOW(getc(file));
  fseek(file, 0, SEEK_CUR);
  fputs("five\n", file);
  rewind(file);
  char *read = 0;
  size_t room;
  while (getline(&read, &room, file) > 0) fputs(read, stdout);
  fclose(file);
  SHOW(rename("file", "moved"));
  SHOW(remove("file"));
  SHOW(remove("moved"));
}

static void move_much_data(void) {
  static unsigned char block[100000];
  FILE *file = tmpfile();
  for (size_t size = 1; size < sizeof block; size = size * 3 + 1) fwrite(memset(block, size, size), 1, size, file);
  for (int i = 0; i < 20000; i++) putc_unlocked(i, file);
  SHOW(ftell(file));
  rewind(file);
  unsigned hash = 0;
  for (size_t size = 1, got; !feof_unlocked(file); size = size * 2 + 1) {
    got = fread(block, 1, size % sizeof block, file);
    for (size_t i = 0; i < got; i++) hash = hash * 31 + block[i];
    hash += getc_unlocked(file);
  }
  SHOW(hash);
  SHOW(ferror_unlocked(file));
  fclose(file);
}

static void use_memory(void) {
  char *text, word[8];
  size_t size;
  FILE *file = open_memstream(&text, &size);
  fprintf(file, "%s %d", "memory", 7);
  fclose(file);
  file = fmemopen(text, size, "r");
  SHOW(fscanf(file, "%7s", word));
  SHOW_TEXT(word);
  fclose(file);
}

int main(void) {
  /* Into a pipe, even the first line waits in the buffer. */
  puts("buffered");
  SHOW(write(1, "direct\n", 7));
  for (int i = 0; i < 300; i++) {
    printf("%*d\n", i % 100 == 99 ? 9000 : i, i);
    SHOW(write(1, "|", 1));
  }
  use_a_file();
  move_much_data();
  use_memory();

  int a, b;
  char rest[32];
  SHOW(scanf("%d %d ", &a, &b));
  SHOW(a + b);
  SHOW(fflush(stdin));
  SHOW_TEXT(fgets(rest, sizeof rest, stdin));
  SHOW(getchar_unlocked() == EOF);
  SHOW(isatty(1));
  errno = EACCES;
  perror("perror");

  setvbuf(stdout, 0, _IONBF, 0);
  SHOW(write(1, "after all that was buffered\n", 28));
  static char buffer[BUFSIZ];
  setbuf(stdout, buffer);

  FILE *original = stdout;
  stdout = fopen("/dev/null", "w");
  puts("lost");
  stdout = original;
  fflush(stdout);
  int saved = dup(1);
  if (!freopen("redirected", "w", stdout)) return 1;
  puts("went to a file");
  fflush(stdout);
  dup2(saved, 1);
  SHOW_TEXT(fgets(rest, sizeof rest, fopen("redirected", "r")));
  printf("flushed at exit");
}
