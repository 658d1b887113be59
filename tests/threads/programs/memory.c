/* Atomics, thread-local variables, the heap, and libc's own state. */
#include "together.h"

#include <locale.h>
#include <regex.h>
#include <sched.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

typedef struct {
  long a, b, c;
} Triple;

static atomic_long sum;
static _Atomic unsigned char small;
static _Atomic double real;
static double highest;
static _Atomic unsigned __int128 wide;
static _Atomic Triple triple;

static void *add(void *number) {
  REPEAT(20000) {
    sum += round, small++, real += 0.5, wide += ((unsigned __int128)1 << 64) + 1;
    __atomic_fetch_max(&highest, (double)round * (intptr_t)number, __ATOMIC_RELAXED);
    Triple old = triple;
    CHECK(old.a == old.c);
    while (!atomic_compare_exchange_weak(&triple, &old, ((Triple){old.a + 1, old.b + 2, old.c + 1}))) {}
  }
  return 0;
}

static atomic_int turn;
static volatile int old_flag;

static __attribute__((noinline)) int is_turn_of(intptr_t number) { return turn % THREADS == number; }

static void *spin(void *number) {
  REPEAT(3) {
    while (!is_turn_of((intptr_t)number)) {}
    turn++;
  }
  if (!number) usleep(1000), old_flag = 1;
  while (!old_flag) {}
  return 0;
}

static _Thread_local int mine = 7;
static _Thread_local const char *text = "first";
static _Thread_local _Alignas(256) char aligned[3];
static _Thread_local long large[100000];
static pthread_key_t key;
static atomic_int destroyed;
static pthread_barrier_t barrier;
static int *places[THREADS];

static void destroy(void *value) {
  destroyed++;
  if ((intptr_t)value > 100) pthread_setspecific(key, (void *)1);
}

static void *use_own(void *given) {
  intptr_t number = (intptr_t)given;
  CHECK(mine == 7 && !strcmp(text, "first") && (uintptr_t)aligned % 256 == 0 && !large[0] && !large[99999]);
  CHECK(!pthread_getspecific(key) && MB_CUR_MAX == 1);
  locale_t locale = newlocale(LC_ALL_MASK, number % 2 ? "C.UTF-8" : "C", 0);
  uselocale(locale);
  pthread_setspecific(key, (void *)(number + 100));
  large[99999] = errno = number;
  places[number] = &mine;
  pthread_barrier_wait(&barrier);
  *places[(number + 1) % THREADS] = number;
  pthread_barrier_wait(&barrier);
  CHECK(mine == (number + THREADS - 1) % THREADS && errno == number && large[99999] == number);
  CHECK(pthread_getspecific(key) == (void *)(number + 100) && (MB_CUR_MAX > 1) == number % 2);
  freelocale(uselocale(LC_GLOBAL_LOCALE));
  return 0;
}

static size_t *_Atomic slots[256];

/* Each block holds its size at both ends, and is freed by whichever thread finds it. */
static void *trade_blocks(void *number) {
  unsigned seed = (intptr_t)number;
  REPEAT(20000) {
    size_t words = 2 + rand_r(&seed) % (round % 64 == 0 ? 40000 : round % 8 == 0 ? 2000 : 40), *block;
    if (round % 5 == 0) CHECK((block = calloc(words, 8)) && !block[0] && !block[words / 2] && !block[words - 1]);
    else block = round % 11 == 0 ? aligned_alloc(64, 8 * words) : malloc(8 * words);
    block[0] = block[words / 2] = block[words - 1] = words;
    if (!(block = atomic_exchange(&slots[rand_r(&seed) % 256], block))) continue;
    size_t old = block[0];
    if (round % 3 == 0) block = realloc(block, 8 * (old + words));
    CHECK(block[0] == old && block[old - 1] == old);
    free(block);
  }
  return 0;
}

static FILE *lines, *bytes;
static regex_t pattern;
static atomic_int handlers_run;
static void note_exit(void) { if (++handlers_run == 50 * THREADS) puts("every exit handler ran"); }

static void *use_libc(void *given) {
  intptr_t number = (intptr_t)given, randoms = 0;
  REPEAT(1000) {
    char line[64], expected[64];
    fprintf(lines, "%d %s %ld %.1f\n", (int)number, "of", round, round + 0.5);
    putc('a' + number, bytes);
    randoms += rand();
    struct tm parts;
    time_t moment = 1700000000 + round * 86400 * (number + 1);
    CHECK(mktime(localtime_r(&moment, &parts)) == moment);
    snprintf(line, sizeof line, "x%ldy%ld", round * 7919, (long)number);
    CHECK(!regexec(&pattern, line, 0, 0, 0));
    snprintf(expected, sizeof expected, "Unknown error %ld", 1000 + number);
    CHECK(!strcmp(strerror_r(1000 + number, line, sizeof line), expected));
    sigjmp_buf back;
    if (!sigsetjmp(back, round % 2)) sched_yield(), siglongjmp(back, 1);
    if (round % 20) continue;
    atexit(note_exit);
    FILE *own = tmpfile();
    char *page = mmap(0, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(own && fputs(expected, own) >= 0 && !fseek(own, 0, SEEK_SET) && !strcmp(fgets(page, 64, own), expected));
    CHECK(!fclose(own) && !munmap(page, 4096));
  }
  return (void *)randoms;
}

static void *read_lines(void *_) {
  intptr_t total = 0;
  for (long round; fscanf(lines, "%*d of %ld %*f\n", &round) == 1;) total += round;
  for (int byte; (byte = getc(bytes)) != EOF;) total += byte;
  return (void *)total;
}

int main(void) {
  together(add);
  Triple last = triple;
  printf("%ld %d %.1f %.1f %lu %lu %ld\n", sum, small, real, highest, (long)(wide >> 64), (long)wide, last.b);
  SHOW((together(spin), turn));

  mine = 8, text = "changed", large[0] = 1;
  pthread_barrier_init(&barrier, 0, THREADS);
  pthread_key_create(&key, destroy);
  REPEAT(3) SHOW((together(use_own), destroyed));
  SHOW(mine + large[0] + large[99999]);

  REPEAT(2) together(trade_blocks);

  setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
  regcomp(&pattern, "^x([0-9][0-9]?)+y[0-3]$", REG_EXTENDED);
  lines = tmpfile(), bytes = tmpfile();
  SHOW(together(use_libc));
  rewind(lines), rewind(bytes);
  SHOW(together(read_lines));
}
