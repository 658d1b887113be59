/* Allocation of three kinds: trees of small nodes, blocks of mixed sizes freed in random order, and growing buffers.
 * With -DTHREADS, two threads do all of that at once. */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef THREADS
#define OWN _Thread_local
#else
#define OWN
#endif

typedef struct node {
  struct node *left, *right;
} node;

static node *grow(int depth) {
  node *tree = malloc(sizeof *tree);
  *tree = depth ? (node){grow(depth - 1), grow(depth - 1)} : (node){0};
  return tree;
}

static uint64_t fell(node *tree) {
  uint64_t count = tree->left ? 1 + fell(tree->left) + fell(tree->right) : 1;
  free(tree);
  return count;
}

static uint32_t next_random(void) {
  static OWN uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return state >> 33;
}

static uint64_t churn(int steps) {
  static OWN unsigned char *blocks[20000];
  uint64_t sum = 0;
  while (steps--) {
    unsigned char **slot = &blocks[next_random() % 20000];
    if (*slot) sum += **slot;
    free(*slot);
    size_t size = 1 + next_random() % (steps % 64 ? 256 : 16384);
    *slot = malloc(size);
    (*slot)[size - 1] = 1;
    **slot = steps;
  }
  return sum;
}

static uint64_t extend(int rounds) {
  uint64_t sum = 0;
  while (rounds--) {
    unsigned char *buffers[16] = {0};
    for (size_t size = 16; size < 65536; size += size / 2) {
      for (int i = 0; i < 16; i++) {
        buffers[i] = realloc(buffers[i], size);
        buffers[i][size - 1] = 1;
        if (size == 16) buffers[i][0] = rounds + i;
      }
    }
    for (int i = 0; i < 16; i++) {
      sum += buffers[i][0];
      free(buffers[i]);
    }
  }
  return sum;
}

static void *work(void *none) {
  unsigned long long nodes = 0;
  for (int round = 0; round < 60; round++) nodes += fell(grow(16));
  unsigned long long churned = churn(4000000), extended = extend(1000);
  printf("%llu %llu %llu\n", nodes, churned, extended);
  return 0;
}

int main(void) {
#ifdef THREADS
  pthread_t other;
  if (pthread_create(&other, 0, work, 0)) return 1;
  work(0);
  return pthread_join(other, 0);
#else
  work(0);
#endif
}
