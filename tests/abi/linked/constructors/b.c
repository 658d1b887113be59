#include "../../print.h"

__attribute__((constructor)) static void plain(void) { print("b plain\n"); }
__attribute__((constructor(200))) static void middle(void) { print("b 200\n"); }
__attribute__((constructor(300))) static void late(void) { print("b 300\n"); }
__attribute__((destructor(200))) static void undo_middle(void) { print("b ~200\n"); }
__attribute__((destructor)) static void undo_plain(void) { print("b ~plain\n"); }

static void by_hand(void) { print("b 250, listed by hand\n"); }
__attribute__((used, section(".init_array.00250"))) static void (*listed)(void) = by_hand;
