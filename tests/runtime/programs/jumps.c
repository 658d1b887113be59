/* longjmp brings back the registers that the functions it skips were using. */
#include "check.h"

__attribute__((returns_twice)) int setjmp(void *buffer);
_Noreturn void longjmp(void *buffer, int value);

static uint64_t buffer[25 + 1];
static volatile uint64_t integer = 1;
static volatile double real = 1;

/* Keeps enough values alive across the call to fill the callee-saved registers. */
#define SUM_AROUND(call)                                                                                     \
  ({                                                                                                         \
    uint64_t a = integer++, b = integer++, c = integer++, d = integer++, e = integer++, f = integer++;       \
    uint64_t g = integer++, h = integer++, i = integer++, j = integer++;                                     \
    double p = real++, q = real++, r = real++, s = real++, t = real++, u = real++, v = real++, w = real++;   \
    call;                                                                                                    \
    integer = a, integer += b, integer += c, integer += d, integer += e, integer += f, integer += g;         \
    integer += h, integer += i, integer += j;                                                                \
    real = p, real += q, real += r, real += s, real += t, real += u, real += v, real += w;                   \
  })

__attribute__((noinline)) static void jump(int value) {
  if (integer) longjmp(buffer, value);
}

__attribute__((noinline)) static void clobber_and_jump(int value) { SUM_AROUND(jump(value)); }

__attribute__((noinline)) static int round_trip(int value) {
  switch (setjmp(buffer)) {
    case 0: clobber_and_jump(value); return 0;
    case 1: return 1;
    case -7: return -7;
    default: return 2;
  }
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  SUM_AROUND(CHECK(round_trip(0) == 1 && round_trip(-7) == -7));
  CHECK(integer == 55 && real == 36 && buffer[25] == 0);
  return DONE();
}
