/* What is different on Windows, with no libc. The first argument says which part to run. */
#include "../../runtime/programs/check-files.h"

static ne_system_status status;

static void check_odd_names(void) {
  static const char *const names[] = {"a:b", "aux.c", "con", "dot", "dot.", "nul", "q?*<>|\"\t", "space ", "två-😀", "\xef\x83\x83\xef\x82\xa9", "\xff"};
  const char *all = "";
  for (int i = 0; i < sizeof names / sizeof *names; i++) {
    WORKS(save(names[i], names[i]));
    all = join(join(all, names[i]), " ");
  }
  for (int i = 0; i < sizeof names / sizeof *names; i++) CHECK(same(load(names[i]), names[i]));
  CHECK(same(list("."), all));
  MISSING(load("a"));
  MISSING(load("dot::$DATA"));
  for (int i = 0; i < sizeof names / sizeof *names; i++) WORKS(ne_filesystem_delete(&result, names[i]));
}

/* "/z/tmp" as "Z:\tmp". */
static char *as_on_windows(const char *path) {
  char *spelt = join(path, "");
  spelt[0] = path[1] & ~0x20, spelt[1] = ':';
  for (char *at = spelt; *at; at++) *at = *at == '/' ? '\\' : *at;
  return spelt;
}

static void check_spellings(const char *home) {
  ne_system_make_directory(NULL, "Folder", 0777);
  save("folder\\Long File Name.txt", "text\r\n\x1a\n");
  const char *whole = join(home, "/Folder/Long File Name.txt");
  const char *spellings[] = {"FOLDER/long file name.TXT", as_on_windows(whole), join("\\\\?\\", as_on_windows(whole)), whole + 2,
                             join("/c/elsewhere/", as_on_windows(whole))};
  for (int i = 0; i < 5; i++) {
    CHECK(same(load(spellings[i]), "text\r\n\x1a\n") && same(ne_system_real_path(NULL, spellings[i]), whole));
  }
  EXISTS(OPEN("folder/LONG FILE NAME.TXT", write, error, create));
  CHECK(!ne_filesystem_is_case_sensitive(NULL));
}

static void check_long_paths(void) {
  const char *path = ".";
  for (int i = 0; i < 40; i++) WORKS(ne_system_make_directory(&result, path = join(path, "/a folder with a long name"), 0777));
  WORKS(save(join(path, "/file"), "deep"));
  WORKS(ne_filesystem_move_rename(&result, join(path, "/file"), join(path, "/moved")));
  CHECK(same(list(path), "moved ") && same(load(join(path, "/moved")), "deep"));
}

static void check_open_files(void) {
  char text[8] = {0};
  ne_system_make_directory(NULL, "busy", 0777);
  save("busy/a", "first"), save("busy/b", "second"), save("busy/c", "third");
  OPEN("busy/a", read, open, error);
  ne_core_stream deleted = file;
  OPEN("busy/b", read, open, error);
  ne_core_stream replaced = file;
  WORKS(ne_filesystem_delete(&result, "busy/a"));
  MISSING(load("busy/a"));
  WORKS(save("busy/a", "again"));
  WORKS(ne_filesystem_move_rename(&result, "busy/c", "busy/b"));
  CHECK(same(list("busy"), "a b ") && same(load("busy/b"), "third"));
  WORKS(ne_system_set_mode(&result, "busy/a", 0444));
  WORKS(ne_system_get_status(&result, "busy/a", NE_CORE_TRUE, &status));
  CHECK(status.mode == 0444);
  const char *rest[] = {"busy/a", "busy/b", "busy"};
  for (int i = 0; i < 3; i++) WORKS(ne_filesystem_delete(&result, rest[i]));
  CHECK(deleted.read(NULL, &deleted, text, 7, NE_CORE_TRUE) == 5 && same(text, "first"));
  CHECK(replaced.read(NULL, &replaced, text, 7, NE_CORE_TRUE) == 6 && same(text, "second"));
  deleted.free(NULL, &deleted), replaced.free(NULL, &replaced);
}

static int files(void) {
  const char *home = SPECIAL(private);
  ne_filesystem_set_working_directory(NULL, home);
  check_odd_names();
  check_spellings(home);
  check_long_paths();
  check_open_files();
  return DONE();
}

/* In the folder that tests/runtime/fixtures.ts furnishes. */
static int permissions(void) {
  const char *outside = SPECIAL(working), *secret = join(outside, "/secret.txt"), *own = SPECIAL(private);
  WORKS(ne_system_create_symlink(&result, "..", "private/up"));
  const char *ways[] = {secret, as_on_windows(secret), join("\\\\?\\", as_on_windows(secret)), join(outside, "/SECRET.TXT"),
                        join(own, "\\..\\secret.txt"), join(own, "/UP/secret.txt"), join(own, "-not/x"), join(own, ":stream"),
                        join(own, "./x"), "/c/windows/system32/kernel32.dll", "\\\\.\\nul"};
  for (int i = 0; i < sizeof ways / sizeof *ways; i++) {
    DENIED(load(ways[i]));
    DENIED(save(ways[i], "x"));
  }
  MISSING(load("private/.. /secret.txt"));
  WORKS(save("PRIVATE\\mine", "mine"));
  DENIED(save("FILES/data.txt", "x"));
  DENIED(ne_filesystem_delete(&result, "TEMPORARY"));
  DENIED(ne_filesystem_move_rename(&result, "private/mine", "Temporary"));

  /* The working directory follows its folder, by whichever name that is moved. */
  ne_system_make_directory(NULL, "private/first", 0777);
  ne_filesystem_set_working_directory(NULL, "private/first");
  WORKS(ne_filesystem_move_rename(&result, join(own, "/FIRST"), join(own, "/second")));
  CHECK(same(SPECIAL(working), join(own, "/second")));
  return DONE();
}

static int recurse(int depth) {
  volatile char frame[20000];
  frame[depth] = (char)depth;
  return depth ? recurse(depth - 1) + frame[depth] : 0;
}

static volatile int interrupted;
static void on_interrupt(int32_t signal) { interrupted = 100 + signal; }

/* The sum lives in registers that the handler is free to use. */
static int wait_for_interrupt(void) {
  double sum = 0;
  uint64_t count = 0;
  for (; !interrupted; count++) sum += 1;
  return sum == (double)count ? interrupted : 1;
}

extern int absent __attribute__((weak));
static const char *volatile pointers[] = {"moved", (const char *)&absent};
static volatile __float128 quad;
static volatile int64_t number = -12345678901;

int32_t ne_core_main(int32_t argc, char *argv[]) {
  const char *part = argv[1];
  if (same(part, "files")) return files();
  if (same(part, "permissions")) return permissions();
  if (same(part, "print")) {
    for (int i = 2; i < argc; i++) print_line(ne_system_get_variable(NULL, argv[i]) ?: argv[i]);
  }
  if (same(part, "folders")) print_line(SPECIAL(private)), print_line(SPECIAL(temporary));
  if (same(part, "load")) print_line(load(argv[2]) ?: "cannot");
  if (same(part, "timer")) return ne_system_interrupt_after(NULL, 1000000, on_interrupt), wait_for_interrupt();
  if (same(part, "control-c")) return ne_system_catch_signal(NULL, 2, on_interrupt), print_line("ready"), wait_for_interrupt();
  if (same(part, "addresses")) {
    quad = number, quad /= 3, quad *= (uint32_t)3;
    CHECK(same(pointers[0], "moved") && !pointers[1] && !&absent && (int64_t)(quad - 0.5) == number);
    CHECK((uint64_t)pointers >> 32 == 0x1234);
    return DONE();
  }
  if (same(part, "null")) return *(volatile int *)pointers[1];
  if (same(part, "divide")) return argc / interrupted;
  if (same(part, "run-data")) return ((int (*)(void))(uint64_t)&number)();
  if (same(part, "overflow")) return recurse(1000);
  return 0;
}
