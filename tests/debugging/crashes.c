/* Crashes in the way that its argument names. A comment marks each line that a trace must show. */
#include <assert.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node {
  long key;
  struct node *next;
};
static jmp_buf back;
char *volatile nothing;

static void leave(int depth) { depth ? leave(depth - 1) : longjmp(back, 1); }

static int forever(int depth) {
  volatile char room[2000];
  room[0] = (char)depth;
  return depth < 0 ? 0 : forever(depth + 1) + room[0]; /* overflow */
}

static long crash(const char *how, ...) {
  va_list list;
  va_start(list, how);
  int zero = va_arg(list, int);
  va_end(list);
  struct node node = {41, (struct node *)nothing};
  int answer = node.key + 1;
  if (!strcmp(how, "null")) return node.next->key;                 /* null */
  if (!strcmp(how, "libc")) return strlen(nothing);                /* libc */
  if (!strcmp(how, "call")) return ((int (*)(void))nothing)();     /* call */
  if (!strcmp(how, "wild")) return *(volatile int *)0x7f000000000; /* wild */
  if (!strcmp(how, "divide")) return answer / zero;                /* divide */
  if (!strcmp(how, "trap")) __builtin_trap();                      /* trap */
  if (!strcmp(how, "abort")) abort();                              /* abort */
  assert(strcmp(how, "assert"));                                   /* assert */
  if (!strcmp(how, "overflow")) return forever(0);
  if (!strcmp(how, "exit")) exit(134);
  return answer;
}

int main(int argc, char **argv) {
  if (!setjmp(back)) leave(3);
  printf("%ld\n", crash(argv[1], argc - 2)); /* main */
}
