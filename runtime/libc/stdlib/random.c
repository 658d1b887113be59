/* rand() and random(), giving the numbers that glibc gives for the same seed. */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>

#include "lock.h"

/* Each number is the sum of those `degree` and `gap` places back. Degree 0 is a linear congruential generator. */
static const struct shape {
  unsigned char degree, gap;
} SHAPES[] = {{0, 0}, {7, 3}, {15, 1}, {31, 3}, {63, 1}};
#define SHAPE_COUNT 5
#define DEFAULT_SHAPE 3

/* All of a generator is in the caller's buffer, so that setstate() can switch between them. */
struct generator {
  unsigned char shape, position;
  uint32_t words[];
};

static struct generator *current;
static volatile int lock;

static long next(struct generator *generator) {
  struct shape shape = SHAPES[generator->shape];
  uint32_t *words = generator->words;
  if (!shape.degree) return words[0] = (words[0] * 1103515245 + 12345) & 0x7fffffff;
  unsigned back = generator->position, front = back + shape.gap;
  if (front >= shape.degree) front -= shape.degree;
  generator->position = back + 1 == shape.degree ? 0 : back + 1;
  return (words[front] += words[back]) >> 1;
}

static void sow(struct generator *generator, unsigned seed) {
  int degree = SHAPES[generator->shape].degree;
  int32_t word = generator->words[0] = seed ? seed : 1;
  for (int i = 1; i < degree; i++) {
    word = 16807LL * word % INT32_MAX;
    if (word < 0) word += INT32_MAX;
    generator->words[i] = word;
  }
  generator->position = 0;
  for (int i = 0; i < 10 * degree; i++) next(generator);
}

static struct generator *generator_in_use(void) {
  static uint32_t standard[32];
  if (!current) {
    current = (struct generator *)standard;
    current->shape = DEFAULT_SHAPE;
    sow(current, 1);
  }
  return current;
}

static int draw(void) {
  LOCKED(lock);
  return next(generator_in_use());
}

static void reseed(unsigned seed) {
  LOCKED(lock);
  sow(generator_in_use(), seed);
}

weak long random(void) { return draw(); }
weak int rand(void) { return draw(); }
weak void srandom(unsigned seed) { reseed(seed); }
weak void srand(unsigned seed) { reseed(seed); }

/* The start of glibc's struct. Only `state` is used. */
struct random_data {
  void *front, *rear;
  struct generator *state;
};

static int refuse(void) {
  errno = EINVAL;
  return -1;
}

weak int random_r(struct random_data *data, int32_t *out) { return *out = next(data->state), 0; }
weak int srandom_r(unsigned seed, struct random_data *data) { return sow(data->state, seed), 0; }

static int choose(char *state, struct generator **chosen) {
  if (!state || ((struct generator *)state)->shape >= SHAPE_COUNT) return refuse();
  *chosen = (struct generator *)state;
  return 0;
}

static int start(unsigned seed, char *state, size_t size, struct generator **chosen) {
  if (size < 8) return refuse();
  *chosen = (struct generator *)state;
  (*chosen)->shape = (size >= 32) + (size >= 64) + (size >= 128) + (size >= 256);
  sow(*chosen, seed);
  return 0;
}

weak int setstate_r(char *state, struct random_data *data) { return choose(state, &data->state); }

weak int initstate_r(unsigned seed, char *state, size_t size, struct random_data *data) {
  return start(seed, state, size, &data->state);
}

weak char *setstate(char *state) {
  LOCKED(lock);
  char *previous = (char *)generator_in_use();
  return choose(state, &current) ? 0 : previous;
}

weak char *initstate(unsigned seed, char *state, size_t size) {
  LOCKED(lock);
  char *previous = (char *)generator_in_use();
  return start(seed, state, size, &current) ? 0 : previous;
}

weak int rand_r(unsigned *seed) {
  int number = 0;
  for (int step = 0; step < 3; step++) {
    *seed = *seed * 1103515245 + 12345;
    number = number << 10 ^ (*seed >> 16) % (step ? 1024 : 2048);
  }
  return number;
}
