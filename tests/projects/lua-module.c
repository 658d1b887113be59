/* A Lua module in C. It calls into the interpreter, which raises errors through it and calls back. */
#include "lauxlib.h"

static lua_Integer opened;
__attribute__((constructor)) static void start(void) { opened++; }

static int checksum(lua_State *state) {
  size_t length;
  const char *text = luaL_checklstring(state, 1, &length);
  unsigned sum = 0;
  while (length--) sum = sum * 31 + (unsigned char)*text++;
  lua_pushinteger(state, sum);
  return 1;
}

static int twice(lua_State *state) {
  for (int i = 0; i < 2; i++) {
    lua_pushvalue(state, 1);
    lua_insert(state, -2);
    lua_call(state, 1, 1);
  }
  return 1;
}

int luaopen_sums(lua_State *state) {
  luaL_newlib(state, ((luaL_Reg[]){{"checksum", checksum}, {"twice", twice}, {0}}));
  lua_pushinteger(state, opened);
  lua_setfield(state, -2, "opened");
  return 1;
}
