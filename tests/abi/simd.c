/* What Wasm's SIMD instructions do otherwise than other CPUs', on the values that would show it. */
#include "print.h"

#define VECTOR(name, type) typedef type name __attribute__((vector_size(16)))
VECTOR(F32, float); VECTOR(F64, double);
VECTOR(I8, int8_t); VECTOR(I16, int16_t); VECTOR(I32, int32_t); VECTOR(I64, int64_t);
VECTOR(U8, uint8_t); VECTOR(U16, uint16_t); VECTOR(U32, uint32_t); VECTOR(U64, uint64_t);

static const double SPECIAL[] = {0.0, -0.0, 1.5, -2.5, 0.5, __builtin_nan(""), __builtin_inf(), -__builtin_inf(), 1e-310, 2147483520.0, -0.75};
static const int64_t EDGES[] = {0, -1, 1, 127, -128, 255, 0x7fff8000, -0x80000000LL, ~0ULL >> 1, 1ULL << 63, 0x0123456789abcdef};
enum { COUNT = 11 };

static uint64_t digest;
static void add(uint64_t bits) { digest = (digest ^ bits ^ bits >> 29) * 0x100000001b3; }
/* The sign of a NaN is the CPU's. */
static void add_float(double number) { add(number != number ? 1 : __builtin_bit_cast(uint64_t, number)); }

#define LANES(T) (int)(sizeof(T) / sizeof((T){}[0]))
#define JOIN(a, b) a##b
#define CHECK_AS(id, T, values, note, ...) \
  OPAQUE static void JOIN(compute, id)(const T *pair) { \
    T a = pair[0], b = pair[1]; \
    __auto_type result = __VA_ARGS__; \
    for (int lane = 0; lane < LANES(__typeof__(result)); lane++) note(result[lane]); \
  } \
  __attribute__((constructor)) static void JOIN(check, id)(void) { \
    digest = 0; \
    for (int i = 0; i < COUNT * COUNT * one; i++) { \
      T pair[2]; \
      for (int lane = 0; lane < LANES(T); lane++) { \
        pair[0][lane] = values[(i + lane) % COUNT]; \
        pair[1][lane] = values[(i / COUNT + 2 * lane) % COUNT]; \
      } \
      JOIN(compute, id)(pair); \
    } \
    show(#T " " #__VA_ARGS__, digest); \
  }
#define FLOATS(...) CHECK_AS(__COUNTER__, F32, SPECIAL, add_float, __VA_ARGS__) CHECK_AS(__COUNTER__, F64, SPECIAL, add_float, __VA_ARGS__)
#define INTEGER(T, ...) CHECK_AS(__COUNTER__, T, EDGES, add, __VA_ARGS__)
#define INTEGERS(...) INTEGER(I8, __VA_ARGS__) INTEGER(U8, __VA_ARGS__) INTEGER(I16, __VA_ARGS__) INTEGER(U32, __VA_ARGS__) INTEGER(I64, __VA_ARGS__) INTEGER(U64, __VA_ARGS__)

#define PICK(test, x, y) (__typeof__(x))(((test) & (__typeof__(test))(x)) | (~(test) & (__typeof__(test))(y)))
FLOATS(PICK(a < b, a, b)) FLOATS(PICK(a <= b, a, b)) FLOATS(PICK(a > b, a, b)) FLOATS(PICK(a >= b, a, b))
FLOATS(PICK(a < b, b, a)) FLOATS(PICK(a <= b, b, a)) FLOATS(PICK(a > b, b, a)) FLOATS(PICK(a >= b, b, a))
FLOATS(__builtin_elementwise_minimumnum(a, b)) FLOATS(__builtin_elementwise_maximumnum(a, b))
FLOATS(__builtin_elementwise_minimum(a, b)) FLOATS(__builtin_elementwise_maximum(a, b))
FLOATS(a * b + a) FLOATS(__builtin_elementwise_fma(a, b, a)) FLOATS(__builtin_elementwise_round(a)) FLOATS(__builtin_elementwise_rint(a))
CHECK_AS(0to, F32, SPECIAL, add, __builtin_convertvector(PICK(a > -3 & a < 3e9f, a, (F32){}), I32))
CHECK_AS(1to, F32, SPECIAL, add, __builtin_convertvector(PICK(a > -1 & a < 3e9f, a * 2, (F32){}) / 2, U32))

#define WIDTH (__typeof__(a[0]))(8 * sizeof a[0] - 1)
INTEGERS(a >> (b & WIDTH)) INTEGERS(a >> (__typeof__(a[0]))(b[0] & WIDTH)) INTEGER(U8, a << (b & 7)) INTEGER(U64, a << (b[1] & 63))
INTEGER(U16, (U16){a[0] * one, b[1] * 77, a[2] + b[2]} >> (b & 15)) INTEGER(U8, __builtin_elementwise_fshr((U8){a[0] * 77, b[0] * 99}, a * 3, b))
INTEGERS(a < b) INTEGERS(__builtin_elementwise_min(a, b)) INTEGERS(__builtin_elementwise_add_sat(a, b)) INTEGERS(__builtin_elementwise_sub_sat(a, b))
INTEGER(U8, a * b) INTEGER(U64, a * b) INTEGER(U8, __builtin_elementwise_popcount(a)) INTEGER(U16, (a + b + 1) >> 1)

/* Computed as int, of which only some bits are kept. */
typedef int32_t Ints __attribute__((vector_size(64)));
#define WIDE(v) __builtin_convertvector(v, Ints)
#define BYTES(...) CHECK_AS(__COUNTER__, U8, EDGES, add, __builtin_convertvector(__VA_ARGS__, U8)) CHECK_AS(__COUNTER__, I8, EDGES, add, __builtin_convertvector(__VA_ARGS__, I8))
BYTES((WIDE(a) * (77 * one) + WIDE(b) * 179) >> 8) BYTES((WIDE(a) * WIDE(b) + 300) >> 9) BYTES(((WIDE(a) - WIDE(b)) >> 3) * 5 >> 5)
BYTES(((WIDE(a) << 9) + WIDE(b) * 3) >> 4)

CHECK_AS(0from, U32, EDGES, add_float, __builtin_convertvector(a, F32))
CHECK_AS(1from, U64, EDGES, add_float, __builtin_convertvector(a, F64))

int32_t ne_core_main(int32_t argc, char *argv[]) { return 0; }
