/* Starts in a folder that holds secret.txt and the folders private, temporary, files and private-not. The test has put
 * data.txt, secret.txt and maps/one in files, and in private the link `out`, which leads to "..". */
#include "check-files.h"

static const char *outside;
static ne_system_status status;

static void check_denied(void) {
  const char *secret = join(outside, "/secret.txt");
  DENIED(load(secret));
  DENIED(save(secret, "x"));
  DENIED(save("new.txt", "x"));
  DENIED(save("private-not/new.txt", "x"));
  DENIED(ne_system_truncate(&result, secret, 0));
  DENIED(ne_filesystem_delete(&result, secret));
  DENIED(ne_filesystem_file_size(&result, secret));
  DENIED(ne_filesystem_set_time(&result, secret, ne_filesystem_time_type_modified, 0));
  DENIED(ne_system_get_status(&result, secret, NE_CORE_TRUE, &status));
  DENIED(CHECK(ne_filesystem_get_type(&result, secret) == TYPE(none)));
  DENIED(list(outside));
  DENIED(ne_filesystem_set_working_directory(&result, outside));
  DENIED(ne_system_make_directory(&result, "new", 0777));

  /* What is missing outside looks the same as what is there. */
  DENIED(load("missing"));
  DENIED(load("missing/deeper"));
  DENIED(load(join(secret, "/deeper")));
  DENIED(ne_filesystem_get_type(&result, "/no/such/place"));

  WORKS(save("private/mine", "mine"));
  DENIED(load(join(outside, "/private/../secret.txt")));
  DENIED(load(join(outside, "/private/out/secret.txt")));
  DENIED(save("private/out/new.txt", "x"));
  CHECK(same(load("private/out/private/mine"), "mine"));
  CHECK(ne_filesystem_get_type(NULL, "private/out") == TYPE(symbolic_link));
  DENIED(ne_filesystem_move_rename(&result, "private/mine", "taken"));
  DENIED(ne_filesystem_move_rename(&result, secret, "private/taken"));
  DENIED(ne_system_create_link(&result, secret, "private/taken"));
  DENIED(ne_filesystem_delete(&result, "temporary"));
  DENIED(ne_filesystem_move_rename(&result, "temporary", "private/taken"));

  /* What `mkdir -p` and SQLite do on their way down to an own folder. */
  DENIED(ne_filesystem_get_type(&result, outside));
  WORKS(ne_system_get_status(&result, outside, NE_CORE_FALSE, &status));
  EXISTS(ne_system_make_directory(&result, outside, 0777));
  EXISTS(ne_system_make_directory(&result, "private", 0777));

  DENIED(save("files/data.txt", "x"));
  DENIED(save("files/new.txt", "x"));
  DENIED(ne_filesystem_delete(&result, "files/data.txt"));
  DENIED(ne_system_create_link(&result, "files/data.txt", "private/taken"));
  DENIED(load("../secret.txt"));
  CHECK(same(load("secret.txt"), "public"));
}

/* A link that takes the working directory's place must not lead relative paths outside. */
static void check_replaced_working_directory(void) {
  const char *own = SPECIAL(private), *first = join(own, "/first"), *second = join(own, "/second");
  ne_system_make_directory(NULL, first, 0777);
  WORKS(ne_filesystem_set_working_directory(&result, first));
  WORKS(ne_filesystem_move_rename(&result, first, second));
  WORKS(ne_system_create_symlink(&result, "..", first));
  CHECK(same(SPECIAL(working), second) && same(list("."), ""));
  WORKS(ne_filesystem_delete(&result, second));
  WORKS(ne_system_create_symlink(&result, "..", second));
  MISSING(save("new.txt", "x"));
  MISSING(SPECIAL(working));
}

static void check_granted(void) {
  CHECK(same(load("secret.txt"), "secret") && same(load("private/out/secret.txt"), "secret"));
  MISSING(load("missing"));
  WORKS(save("new.txt", "new"));
  WORKS(ne_filesystem_move_rename(&result, "new.txt", "private-not/new.txt"));
  WORKS(CHECK(same(list("private-not"), "new.txt ")));
  MISSING(OPEN("data.txt", read_write, open, error));
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  outside = SPECIAL(working);
  ne_system_create_symlink(NULL, "..", "private/out");
  CHECK(same(SPECIAL(public), join(outside, "/files")));
  CHECK(same(load("data.txt"), "data") && same(load("files/data.txt"), "data") && same(list("maps"), "one "));
  CHECK(ne_filesystem_file_size(NULL, "./maps/../data.txt") == 4);
  WORKS(OPEN("data.txt", read, open, create));
  CHECK(file.get_size(NULL, &file) == 4);
  if (same(argv[1], "granted")) check_granted();
  else check_denied(), check_replaced_working_directory();
  return DONE();
}
