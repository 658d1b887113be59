/* How seccomp's rules are written. Each expects the call's number to be loaded, and leaves it so for the next. */
#pragma once

#include "linux/syscall.h"

typedef struct {
  uint16_t code;
  uint8_t skip_if_true, skip_if_false;
  uint32_t operand;
} Instruction;

/* Offsets in the kernel's struct seccomp_data. */
#define NUMBER 0
#define ARCHITECTURE 4
#define LOW_HALF(argument) (16 + 8 * (argument))
#define HIGH_HALF(argument) (20 + 8 * (argument))

#define LOAD(offset) {0x20, 0, 0, offset}
#define MASK(bits) {0x54, 0, 0, bits}
#define IF_EQUAL(value, skip_if_true, skip_if_false) {0x15, skip_if_true, skip_if_false, value}
#define IF_ABOVE(value, skip_if_true, skip_if_false) {0x25, skip_if_true, skip_if_false, value}
#define ALLOW {0x06, 0, 0, 0x7fff0000}
#define DENY {0x06, 0, 0, 0x00050000 | EPERM}
#define KILL {0x06, 0, 0, 0x80000000}

#define ALLOW_CALL(number) IF_EQUAL(number, 0, 1), ALLOW
#define ALLOW_CALL_IF(number, ...) \
  IF_EQUAL(number, 0, sizeof((Instruction[]){__VA_ARGS__}) / sizeof(Instruction) + 1), __VA_ARGS__, ALLOW
#define IS(offset, bits, value) LOAD(offset), MASK(bits), IF_EQUAL(value, 1, 0), DENY
#define IS_NOT(offset, bits, value) LOAD(offset), MASK(bits), IF_EQUAL(value, 0, 1), DENY
#define ALL_BITS UINT32_MAX

/* These leave every other use of the call to later rules. */
#define ALLOW_REQUEST(number, request) \
  IF_EQUAL(number, 0, 4), LOAD(LOW_HALF(1)), IF_EQUAL(request, 0, 1), ALLOW, LOAD(NUMBER)
#define ALLOW_COMMAND(command) ALLOW_REQUEST(SYS_fcntl, command)
#define DENY_ON_STANDARD_STREAMS(number) \
  IF_EQUAL(number, 0, 4), LOAD(LOW_HALF(0)), IF_ABOVE(STANDARD_ERROR, 1, 0), DENY, LOAD(NUMBER)

enum { SET_USER_OR_GROUP_ID = 06000 };

typedef struct {
  uint16_t length;
  Instruction *instructions;
} Filter;

#define LENGTH_OF(rules) (sizeof rules / sizeof *rules)
void __ne_add_rules(Filter *filter, const Instruction *rules, uint64_t count);

/* Each is beside the code that needs its rules, so only a program that links that code has it. */
void __ne_add_lock_rules(Filter *filter);
void __ne_add_mode_rules(Filter *filter);
void __ne_add_thread_rules(Filter *filter);
void __ne_add_socket_rules(Filter *filter);
