/* All that is written for this CPU alone: jumps, the memory functions, halves, signals, and wide integers in calls. */
#include <errno.h>
#include <math.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define APART __attribute__((noinline))

static uint64_t digest;
static void mix(const void *bytes, size_t size) {
  for (const uint8_t *at = bytes; size--; at++) digest = digest * 1000003 + *at;
}

static struct {
  sigjmp_buf buffer;
  volatile uint64_t guard;
} place = {.guard = 7};
static volatile long integers[14] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14};
static volatile double floats[14] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14};

static void on_alarm(int number) { siglongjmp(place.buffer, number); }
APART static void interrupted(void) {
  ualarm(1000, 0);
  for (;;) pause();
}

/* Holds more values across a call than any CPU has registers to keep. */
#define EACH(use) use(0) use(1) use(2) use(3) use(4) use(5) use(6) use(7) use(8) use(9) use(10) use(11) use(12) use(13)
#define LOAD(n) long i##n = integers[n] * by; double f##n = floats[n] * by;
#define ADD(n) sum = sum * 3 + i##n + f##n;
APART static double across(void (*call)(void), int by) {
  EACH(LOAD)
  call();
  double sum = 0;
  EACH(ADD)
  return sum;
}

APART static void jump_back(void) {
  if (!sigsetjmp(place.buffer, 1)) floats[0] = across(interrupted, 5);
}

static void try_memory(void) {
  void *(*volatile move)(void *, const void *, size_t) = memmove, *(*volatile fill)(void *, int, size_t) = memset;
  int (*volatile compare)(const void *, const void *, size_t) = memcmp;
  size_t (*volatile measure)(const char *) = strlen;
  for (int at = 0; at < 18 * 18 * 40; at++) {
    _Alignas(8) char bytes[64];
    int to = at % 18, from = at / 18 % 18, size = at / 18 / 18;
    for (int index = 0; index < 64; index++) bytes[index] = (char)(index < 40 ? index % 8 + 1 : 255 - index);
    int order = compare(bytes + to, bytes + from, size);
    move(bytes + to, bytes + from, size);
    mix(bytes, 64);
    fill(bytes + from, size - 1, size);
    bytes[from + size] = 0;
    mix((int[]){order < 0, order > 0, (int)measure(bytes + from)}, 3 * sizeof(int));
    mix(bytes, 64);
  }
}

static void try_halves(void) {
  for (uint32_t bits = 0; bits <= UINT16_MAX; bits++) {
    volatile _Float16 half = __builtin_bit_cast(_Float16, (uint16_t)bits);
    volatile _Float16 next = __builtin_bit_cast(_Float16, (uint16_t)(bits + 1));
    if (isnan((float)half) || isnan((float)next)) continue;
    double tie = ((double)half + (double)next) / 2;
    _Float16 rounded[] = {(float)tie, tie, nextafter(tie, 0), tie * (1 + 0x1p-52), tie * 1024, tie / 1024};
    mix(rounded, sizeof rounded);
    mix(&(float){half}, sizeof(float));
  }
}

int main(void) {
  signal(SIGALRM, on_alarm);
  printf("%.0f %d\n", across(jump_back, 3), (int)place.guard);
  try_memory();
  printf("memory %lx\n", digest);
  try_halves();
  printf("halves %lx\n", digest);
  volatile float negative = -NAN;
  volatile __int128 wide = (__int128)-7 << 80;
  printf("%f %ld\n", negative, (long)(wide / (wide >> 40)));
  fclose(fopen("first", "w"));
  int moved = rename("first", "second"), missing = access("first", F_OK);
  printf("%d %d %d\n", moved, missing, errno);
}
