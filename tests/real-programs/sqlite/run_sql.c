/* run_sql DATABASE: runs the SQL on standard input, and prints the rows. */
#include <stdio.h>

#include "sqlite3.h"

static int print_row(void *unused, int count, char **values, char **names) {
  for (int i = 0; i < count; i++) printf("%s%c", values[i] ? values[i] : "NULL", i + 1 < count ? '|' : '\n');
  return 0;
}

int main(int argc, char **argv) {
  char *sql = 0;
  size_t room;
  if (argc != 2 || getdelim(&sql, &room, 0, stdin) < 0) return 2;
  sqlite3 *database;
  if (sqlite3_open(argv[1], &database) || sqlite3_exec(database, sql, print_row, 0, 0)) {
    fprintf(stderr, "%s\n", sqlite3_errmsg(database));
    return 1;
  }
  return sqlite3_close(database);
}
