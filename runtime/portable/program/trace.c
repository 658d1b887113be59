/* Prints the stack of a program that was translated with --debug. No other program links this file. */
#include "program.h"
#include "portable/program/life.h"
#include "text.h"
#include "trace.h"

/* The translator's passes/debug/track-frames.ts makes both. */
typedef struct Site {
  const char *function, *file;
  /* Where it was inlined. */
  const struct Site *caller;
  uint32_t line, column;
} Site;

typedef struct Frame {
  const struct Frame *outer;
  const Site *site;
} Frame;

_Thread_local const Frame *__ne_frames;

/* A program that has overwritten its stack may have made a circle of the list. */
enum { MOST_SHOWN = 100, MOST_FRAMES = 1 << 24 };

static void say(const char *text) { __ne_print(STANDARD_ERROR, text); }

static void say_number(const char *before, uint64_t number, uint32_t base) {
  char digits[24];
  text_from_number(digits, number, base);
  say(before);
  say(digits);
}

static void say_site(const Site *site) {
  for (; site; site = site->caller) {
    say("    at ");
    say(site->function);
    if (*site->file) {
      say(" (");
      say(site->file);
      if (site->line) say_number(":", site->line, 10);
      if (site->column) say_number(":", site->column, 10);
      say(")");
    }
    say("\n");
  }
}

void __ne_print_frames(void) {
  const Frame *frame = __ne_frames;
  uint64_t seen = 0;
  for (int shown = 0; frame && shown < MOST_SHOWN; shown++) {
    const Site *site = frame->site;
    uint64_t count = 0;
    for (; frame && frame->site == site && seen < MOST_FRAMES; frame = frame->outer) count++, seen++;
    if (!count) break;
    say_site(site);
    if (count == 1) continue;
    say_number("    ... repeated ", count, 10);
    say(" times\n");
  }
  if (frame) say("    ... and more\n");
}

bool __ne_report_crash(const char *cause, bool has_address, uint64_t address) {
  static bool is_reported;
  if (is_reported) return false;
  is_reported = true;
  say("ne: the program ");
  say(cause);
  if (has_address) say_number(" (address 0x", address, 16), say(")");
  say("\n");
  __ne_print_frames();
  return true;
}

/* The link sends every exit through here. Whatever aborts ends with this code, and without having called exit. */
_Noreturn void __real___ne_os_exit(int32_t code);

_Noreturn void __wrap___ne_os_exit(int32_t code) {
  if (code == EXIT_ABORTED && __ne_exit_code != EXIT_ABORTED) __ne_report_crash("aborted", false, 0);
  __real___ne_os_exit(code);
}
