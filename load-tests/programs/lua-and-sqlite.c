/* Uses both libraries, so that the linker keeps both: Lua writes a query, and SQLite runs it. */
#include <stdio.h>

#include "lauxlib.h"
#include "lualib.h"
#include "sqlite3.h"

static int print_row(void *unused, int count, char **values, char **names) { return puts(values[0]) < 0; }

int main(void) {
  lua_State *lua = luaL_newstate();
  luaL_openlibs(lua);
  if (luaL_dostring(lua, "return string.format('select %d * %.1f', 12, 3.5)")) return 1;
  sqlite3 *database;
  return sqlite3_open(":memory:", &database) || sqlite3_exec(database, lua_tostring(lua, -1), print_row, 0, 0);
}
