/* Values that are no addresses keep all their bits in a pointer, though Wasm's memory has 32. */
#include "../print.h"

typedef struct Boxes { void *first, *second; } Boxes;
typedef struct ManyBoxes { void *items[5]; } ManyBoxes;

#define TAG ((uint64_t)0x7ffc << 48)
static int32_t boxed_cells[4] = {10, 11, 12, 13};
void *boxed_constants[] = {(void *)-1, (void *)0x100000000, (void *)0xfedcba9876543210, boxed_cells + 2, 0};
static void *volatile box;

OPAQUE static void *same_box(void *pointer) { return box = pointer, box; }
OPAQUE static Boxes swap_boxes(Boxes boxes) { return (Boxes){boxes.second, boxes.first}; }
OPAQUE static ManyBoxes turn_boxes(ManyBoxes many) {
  void *first = many.items[0];
  for (int i = 0; i < 4; i++) many.items[i] = many.items[i + 1];
  many.items[4] = first;
  return many;
}

OPAQUE static void move_boxes(char **boxes, int count, int64_t by) {
  for (int i = 0; i < count; i++) boxes[i] += by;
}

/* It reads through the pointer on one path only, which says nothing of the other. */
OPAQUE static void *unbox_if(int32_t *pointer, int is_address, int32_t *sum) {
  if (is_address) *sum += *pointer;
  return same_box(pointer);
}

/* Each pointer is read through, but the one that ends the list is not. */
OPAQUE static void *last_box(void **link, int count) {
  while (count--) link = *link;
  return link;
}

/* An emulator moves its base so that the guest's addresses index it. */
OPAQUE static int32_t guest_word(char *ram) { return *(int32_t *)(ram + 0x40000004); }

#define show_box(label, pointer) show(label, (int64_t)(pointer))

FEATURE(pointer_bits) {
  for (int i = 0; i < 3 * one; i++) show_box("a constant", boxed_constants[i]);
  show("beside them", *(int32_t *)boxed_constants[3 * one]);
  show("failed", same_box((void *)-1) == (void *)-1);
  show("only its low half failed", same_box((void *)0xffffffff) == (void *)-1);
  show("null", same_box((void *)((uint64_t)one << 32)) == 0);
  show("above", (char *)same_box((void *)0x100000000) > (char *)same_box((void *)0xffffffff));

  char *tagged = same_box((char *)boxed_cells + TAG + 4 * one);
  show("the tag", (uint64_t)tagged >> 48);
  show("untagged", ((int32_t *)same_box(tagged - TAG))[-1]);
  show("tags apart", (tagged - (char *)boxed_cells) >> 48);
  show("from a base below zero", guest_word(same_box((char *)boxed_cells - 0x40000000)));

  union { double number; void *pointer; } punned = {.number = 0.1 * one};
  punned.pointer = same_box(punned.pointer);
  show_bits("a double", punned.number);
  show_box("in a pair", swap_boxes((Boxes){punned.pointer, (void *)-2}).second);
  ManyBoxes many = {{punned.pointer, (void *)-3}};
  show_box("by value", turn_boxes(many).items[4]);
  show_box("the original", many.items[1]);

  char *row[19];
  for (int i = 0; i < 19; i++) row[i] = (char *)((uint64_t)0xfffffff0 + i);
  move_boxes(row, 19 * one, (int64_t)5 << 32 | 7);
  show_box("moved", row[8]);
  show_box("moved over a carry", row[9]);

  int32_t sum = 0;
  show("read", unbox_if(boxed_cells, one, &sum) == boxed_cells && sum == 10);
  show_box("not read", unbox_if((int32_t *)TAG, !one, &sum));
  void *end = (void *)(TAG | 8), *start = &end;
  show_box("the end of a list", last_box(&start, 2 * one));

  void *expected = (void *)0xffffffff, *shared = (void *)-1;
  show("exchanged", __atomic_compare_exchange_n(&shared, &expected, 0, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST));
  show_box("found instead", expected);
  show_box("aligned", __builtin_align_down((char *)same_box((void *)(TAG | 77)), 16));
}
