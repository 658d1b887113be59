#include "../../print.h"

__attribute__((constructor(300))) static void late(void) { print("a 300\n"); }
__attribute__((constructor)) static void plain(int argc) { show("a plain", argc); }
__attribute__((constructor(101))) static int early(void) { return print("a 101\n"), 1; }
__attribute__((destructor(300))) static void undo_late(void) { print("a ~300\n"); }
__attribute__((destructor)) static void undo_plain(void) { print("a ~plain\n"); }
__attribute__((destructor(101))) static void undo_early(void) { print("a ~101\n"); }

int32_t ne_core_main(int32_t argc, char *argv[]) {
  print("main\n");
  return 0;
}
