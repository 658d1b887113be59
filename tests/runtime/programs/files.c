/* All of ne_filesystem and ne_system's file calls, inside the private folder. */
#include "check-files.h"

#define ORIGIN(name) ne_core_stream_seek_origin_##name
#define TIME(name) ne_filesystem_time_type_##name
#define SECOND ((uint64_t)1000000000)

static const char *home;
static ne_system_status status, other;

static void check_opening(void) {
  MISSING(OPEN("a", read, open, error));
  MISSING(OPEN("a", write, truncate, error));
  MISSING(OPEN("nowhere/a", write, open, create));
  MISSING(OPEN("", read, open, error));
  INVALID(OPEN("a", write, error, error));
  INVALID(OPEN("a", max, open, create));
  INVALID(OPEN(NULL, read, open, create));
  ERROR(EISDIR, OPEN(".", read, open, error));
  ERROR(EISDIR, OPEN("a/", write, open, create));

  WORKS(OPEN("a", write, error, create));
  CHECK(!file.read && file.write && file.flush && file.seek && file.get_position && file.get_size);
  WORKS(CHECK(file.write(&result, &file, "hello", 5, NE_CORE_FALSE) == 5));
  WORKS(CHECK(file.is_valid(&result, &file)));
  FAILS(NE_CORE_RESULT_STREAM_ERROR, EBADF, ne_system_read_some(&result, &file, &status, 1));
  WORKS(file.free(&result, &file));
  CHECK(!file.is_valid(NULL, &file));
  EXISTS(OPEN("a", write, error, create));
  ERROR(ENOTDIR, OPEN("a/b", read, open, error));
  ERROR(ENOTDIR, OPEN("a/../a", read, open, error));
  ERROR(ENOTDIR, OPEN("a/", read, open, error));

  WORKS(OPEN("a", append, open, error));
  CHECK(!file.read && !file.seek && file.get_position(NULL, &file) == 5);
  file.write(NULL, &file, "!", 1, NE_CORE_TRUE);
  WORKS(OPEN("a", read_append, open, error));
  file.seek(NULL, &file, ORIGIN(begin), 0);
  file.write(NULL, &file, "?", 1, NE_CORE_TRUE);
  WORKS(OPEN("a", write, open, error));
  file.write(NULL, &file, "J", 1, NE_CORE_TRUE);
  CHECK(same(load("a"), "Jello!?"));
  WORKS(OPEN("a", read, truncate, error));
  CHECK(!file.write && !file.flush && file.get_size(NULL, &file) == 0);
  WORKS(OPEN("made by reading", read, open, create));
  WORKS(ne_filesystem_delete(&result, "made by reading"));

  char name[5000] = {0};
  ne_core_memory_set(name, 'n', 256);
  FAILS(NE_FILESYSTEM_RESULT_PATH_TOO_LONG, ENAMETOOLONG, OPEN(name, write, open, create));
  for (int i = 0; i < 4998; i++) name[i] = i % 2 ? '/' : '.';
  FAILS(NE_FILESYSTEM_RESULT_PATH_TOO_LONG, ENAMETOOLONG, OPEN(name, read, open, error));
}

static void check_seeking(void) {
  char text[16] = {0};
  WORKS(OPEN("a", read_write, truncate, create));
  file.write(NULL, &file, "0123456789", 10, NE_CORE_TRUE);
  WORKS(CHECK(file.seek(&result, &file, ORIGIN(end), -4) == 6));
  WORKS(CHECK(file.seek(&result, &file, ORIGIN(current), -1) == 5));
  GIVES(NE_CORE_RESULT_STREAM_OUT_OF_BOUNDS, CHECK(file.seek(&result, &file, ORIGIN(current), -6) == 0));
  GIVES(NE_CORE_RESULT_STREAM_OUT_OF_BOUNDS, file.seek(&result, &file, ORIGIN(begin), -1));
  GIVES(NE_CORE_RESULT_STREAM_OUT_OF_BOUNDS, file.seek(&result, &file, ORIGIN(end), -11));
  INVALID(file.seek(&result, &file, ORIGIN(max), 0));
  WORKS(CHECK(ne_system_write_at(&result, &file, "ab", 2, 1) == 2));
  WORKS(CHECK(ne_system_read_at(&result, &file, text, 4, 0) == 4 && same(text, "0ab3")));
  WORKS(CHECK(file.get_position(&result, &file) == 5));
  WORKS(CHECK(file.read(&result, &file, text, 15, NE_CORE_TRUE) == 5 && same(text, "56789")));

  uint64_t far = (uint64_t)5 << 30;
  WORKS(CHECK(file.seek(&result, &file, ORIGIN(begin), (int64_t)far) == far && file.get_size(NULL, &file) == 10));
  WORKS(CHECK(file.read(&result, &file, text, 1, NE_CORE_FALSE) == 0));
  file.write(NULL, &file, "z", 1, NE_CORE_TRUE);
  WORKS(CHECK(ne_filesystem_file_size(&result, "a") == far + 1));
  WORKS(ne_system_truncate_stream(&result, &file, 4));
  WORKS(ne_system_sync_stream(&result, &file));
  WORKS(ne_system_get_stream_status(&result, &file, &status));
  WORKS(ne_system_get_status(&result, "a", NE_CORE_TRUE, &other));
  CHECK(status.size == 4 && status.type == TYPE(regular) && status.link_count == 1 && status.mode & 0600);
  CHECK(status.inode && status.inode == other.inode && status.device == other.device);
  WORKS(ne_system_truncate(&result, "a", 3));
  CHECK(same(load("a"), "0ab"));
  MISSING(ne_system_truncate(&result, "b", 0));
}

static void check_times(void) {
  uint64_t now = ne_time_system(NULL), created;
  WORKS(created = ne_filesystem_get_time(&result, "a", TIME(created)));
  CHECK(created > now - 600 * SECOND && created < now + SECOND);
  WORKS(ne_filesystem_set_time(&result, "a", TIME(modified), 1500000000 * SECOND));
  WORKS(ne_filesystem_set_time(&result, "a", TIME(accessed), 1600000000 * SECOND));
  WORKS(CHECK(ne_filesystem_get_time(&result, "a", TIME(modified)) == 1500000000 * SECOND));
  WORKS(CHECK(ne_filesystem_get_time(&result, "a", TIME(accessed)) == 1600000000 * SECOND));
  WORKS(ne_filesystem_set_time(&result, ".", TIME(modified), SECOND));
  CHECK(ne_filesystem_get_time(NULL, home, TIME(modified)) == SECOND);
  GIVES(NE_CORE_RESULT_NOT_SUPPORTED, ne_filesystem_set_time(&result, "a", TIME(created), 0));
  MISSING(CHECK(ne_filesystem_get_time(&result, "b", TIME(modified)) == 0));
}

static void check_folders(void) {
  WORKS(ne_system_make_directory(&result, "d/", 0777));
  EXISTS(ne_system_make_directory(&result, "d", 0777));
  MISSING(ne_system_make_directory(&result, "x/y", 0777));
  WORKS(CHECK(same(list("d"), "")));
  save("d/é", "1"), save("d/b", "2"), save("d/.a", "3"), save("d/B", "4");
  WORKS(CHECK(same(list("d"), ne_filesystem_is_case_sensitive(NULL) ? ".a B b é " : ".a b é ")));
  ERROR(ENOTDIR, list("a"));
  MISSING(list("x"));
  WORKS(CHECK(ne_filesystem_get_type(&result, "d") == TYPE(directory)));
  WORKS(CHECK(ne_filesystem_get_type(&result, "x/y") == TYPE(not_found)));
  WORKS(CHECK(ne_filesystem_get_type(&result, "a/y") == TYPE(not_found)));
  ERROR(EISDIR, ne_filesystem_file_size(&result, "d"));

  FAILS(NE_FILESYSTEM_RESULT_DIRECTORY_NOT_EMPTY, ENOTEMPTY, ne_filesystem_delete(&result, "d"));
  ne_system_make_directory(NULL, "e", 0777);
  FAILS(NE_FILESYSTEM_RESULT_DIRECTORY_NOT_EMPTY, ENOTEMPTY, ne_filesystem_move_rename(&result, "e", "d"));
  ERROR(EISDIR, ne_filesystem_move_rename(&result, "a", "e"));
  ERROR(ENOTDIR, ne_filesystem_move_rename(&result, "e", "a"));
  ERROR(EINVAL, ne_filesystem_move_rename(&result, "e", "e/f"));
  ERROR(EINVAL, ne_filesystem_delete(&result, "e/."));
  MISSING(ne_filesystem_move_rename(&result, "x", "y"));
  WORKS(ne_filesystem_move_rename(&result, "d/B", "d/b"));
  CHECK(same(load("d/b"), "4"));
  const char *elsewhere = join(SPECIAL(temporary), "/moved");
  WORKS(ne_filesystem_move_rename(&result, "d/é", elsewhere));
  CHECK(same(load(elsewhere), "1"));

  /* More names than one read of the folder holds. */
  char name[203] = "e/";
  ne_core_memory_set(name + 2, 'n', 200);
  for (int i = 0; i < 300; i++) {
    name[2] = (char)('a' + i * 7 % 300 / 20), name[3] = (char)('a' + i * 7 % 20);
    save(name, "");
  }
  ne_core_enumerator children;
  WORKS(ne_filesystem_enumerator(&result, "e", &children));
  int count = 0;
  for (const char *child; !children.empty(NULL, &children); children.advance(NULL, &children), count++) {
    WORKS(children.dereference(&result, &children, &child));
    CHECK(child[0] == 'a' + count / 20 && child[1] == 'a' + count % 20);
    WORKS(ne_filesystem_delete(&result, join("e/", child)));
  }
  CHECK(count == 300);
  INVALID(children.advance(&result, &children));
  WORKS(children.free(&result, &children));
  WORKS(ne_filesystem_delete(&result, "e"));
  MISSING(ne_filesystem_delete(&result, "e"));
}

static void check_links(void) {
  ne_system_make_directory(NULL, "d/deep", 0777);
  WORKS(ne_system_create_symlink(&result, "d//deep", "jump"));
  WORKS(ne_system_create_symlink(&result, "deep/../b", "d/near"));
  WORKS(ne_system_create_symlink(&result, join(home, "/d/b"), "d/absolute"));
  WORKS(ne_system_create_symlink(&result, "later", "dangling"));
  WORKS(ne_system_create_symlink(&result, "loop", "loop"));
  EXISTS(ne_system_create_symlink(&result, "a", "dangling"));

  CHECK(same(load("d/near"), "4") && same(load("jump/../absolute"), "4") && same(load("jump/../b"), "4"));
  CHECK(ne_filesystem_get_type(NULL, "jump") == TYPE(symbolic_link));
  CHECK(ne_filesystem_get_type(NULL, "jump/") == TYPE(directory) && ne_filesystem_file_size(NULL, "d/near") == 1);
  WORKS(CHECK(same(ne_system_read_link(&result, "jump"), "d//deep")));
  WORKS(CHECK(same(ne_filesystem_read_symlink(&result, "d/near"), join(home, "/d/b"))));
  WORKS(CHECK(same(ne_filesystem_read_symlink(&result, "dangling"), join(home, "/later"))));
  WORKS(CHECK(same(ne_system_real_path(&result, "jump/../near"), join(home, "/d/b"))));
  ERROR(EINVAL, CHECK(!ne_filesystem_read_symlink(&result, "a")));
  ERROR(ELOOP, load("loop"));
  MISSING(ne_system_get_status(&result, "dangling", NE_CORE_TRUE, &status));
  EXISTS(OPEN("dangling", write, error, create));
  WORKS(save("dangling", "through"));
  CHECK(same(load("later"), "through"));
  ERROR(ENOTDIR, ne_filesystem_delete(&result, "jump/"));
  WORKS(ne_filesystem_move_rename(&result, "loop", "renamed"));
  WORKS(ne_filesystem_delete(&result, "renamed"));
  WORKS(ne_filesystem_delete(&result, "d/near"));

  WORKS(ne_system_create_link(&result, "a", "d/twin"));
  EXISTS(ne_system_create_link(&result, "a", "d/twin"));
  ne_system_get_status(NULL, "d/twin", NE_CORE_FALSE, &status);
  CHECK(status.link_count == 2 && status.inode == other.inode);
}

static int allocations;
static uint8_t *(*real_allocate)(uint64_t *, uint64_t);
static uint8_t *counting_allocate(uint64_t *outcome, uint64_t size) {
  return allocations++, real_allocate(outcome, size);
}

static void check_paths(void) {
  WORKS(CHECK(same(ne_filesystem_translate_universal_to_os(&result, "/x//y/./z/../"), "/x/y")));
  WORKS(CHECK(same(ne_filesystem_translate_os_to_universal(&result, "/../.."), "/")));
  WORKS(CHECK(same(ne_filesystem_translate_os_to_universal(&result, "x/y"), join(home, "/x/y"))));
  WORKS(CHECK(same(SPECIAL(root), "/")));
  INVALID(ne_filesystem_get_special_path(&result, ne_filesystem_special_path_max));
  ERROR(ENOTDIR, ne_filesystem_set_working_directory(&result, "a"));
  WORKS(ne_filesystem_set_working_directory(&result, "jump"));
  CHECK(same(SPECIAL(working), join(home, "/d/deep")) && same(load("../b"), "4"));

  real_allocate = ne_core_allocate;
  ne_core_allocate = counting_allocate;
  ne_core_free(NULL, SPECIAL(working));
  CHECK(allocations == 1);
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  WORKS(home = SPECIAL(private));
  WORKS(ne_filesystem_set_working_directory(&result, home));
  check_opening();
  check_seeking();
  check_times();
  check_folders();
  check_links();
  check_paths();
  return DONE();
}
