/* How a platform reports the crash of a program that was translated with --debug. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* No program has anything below this address, so a pointer into it was made from null. */
#define NULL_ZONE 0x10000

/* Each ends the sentence "the program ...". */
#define FOLLOWED_NULL "followed a null pointer"
#define LEFT_MEMORY "touched memory that it does not have"
#define OVERFLOWED_STACK "overflowed its stack"
#define DIVIDED_BY_ZERO "divided by zero"
#define TRAPPED "reached a trap"

/* Prints the cause and the stack, unless a crash has been reported already. */
bool __ne_report_crash(const char *cause, bool has_address, uint64_t address);
