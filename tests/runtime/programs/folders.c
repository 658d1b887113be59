/* Prints the special paths, leaves a file in each own folder, and prints the contents of the files in its arguments. */
#include "check-files.h"

static void show(const char *label, const char *text) {
  print(label);
  if (!text) print_number((uint64_t)ne_system_get_error_number(NULL));
  print_line(text ? text : "");
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  for (int i = 1; i < argc; i++) show("read=", load(argv[i]));
  if (argc > 1) return 0;
  const char *own[] = {SPECIAL(private), SPECIAL(temporary)};
  show("private=", own[0]);
  show("temporary=", own[1]);
  show("public=", SPECIAL(public));
  show("working=", SPECIAL(working));
  for (int i = 0; i < 2; i++) {
    if (own[i]) WORKS(save(join(own[i], "/note"), "note"));
  }
  return failures;
}
