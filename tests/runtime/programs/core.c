/* Identity, permissions, logging, clocks, the environment and randomness. */
#include "check.h"

static void print_event(const ne_core_permission_event *event, const void *label) {
  static const char *const names[] = {" prompt", " granted", " denied", " invalid"};
  print(label);
  print(event->permission == NE_FILESYSTEM_PERMISSION ? " filesystem" : " other");
  print(names[event->previous_state]);
  print_line(names[event->current_state]);
}

static void check_identity(void) {
  ne_core_bool (*const supported[])(uint64_t *) = {ne_core_supported, ne_io_supported, ne_time_supported,
                                                   ne_filesystem_supported, ne_system_supported};
  for (int i = 0; i < 5; i++) WORKS(CHECK(supported[i](&result) == 1 && supported[i](NULL) == 1));
  WORKS(CHECK(same(ne_core_get_platform_name(&result), "ne-cloud")));
  WORKS(CHECK(!ne_core_memory_compare(ne_filesystem_get_scheme(&result), "Posix\0\0", 8)));
  WORKS(CHECK(ne_filesystem_is_case_sensitive(&result) == !ne_system_get_variable(NULL, "USERPROFILE")));
  WORKS(print_line(ne_core_get_application_guid(&result)));
}

static void check_clocks(void) {
  uint64_t before, after, year = 365 * 86400 * (uint64_t)1000000000;
  WORKS(CHECK(ne_time_system(&result) / year - 50 < 100));
  WORKS(before = ne_time_high_frequency_monotonic(&result));
  WORKS(ne_system_sleep(&result, 2500000));
  CHECK((after = ne_time_high_frequency_monotonic(NULL)) - before >= 2500000 && after > before);
  WORKS(before = ne_system_cpu_time(&result));
  while (ne_system_cpu_time(NULL) == before) {}
  CHECK(ne_system_cpu_time(NULL) > before);
}

static void check_random(void) {
  static uint64_t words[2000];
  WORKS(ne_system_random(&result, words, sizeof words - 8));
  for (int i = 1; i < 1999; i++) CHECK(words[i] && words[i] != words[i - 1]);
  CHECK(words[1999] == 0);
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  check_identity();
  check_clocks();
  check_random();

  CHECK(argc == 3 && same(argv[1], "") && same(argv[2], "två ord") && !argv[3]);
  WORKS(CHECK(same(ne_system_get_variable(&result, "GREETING"), "a=b")));
  WORKS(CHECK(!ne_system_get_variable(&result, "GREET")));
  int found = 0;
  for (char **entry = ne_system_get_environment(NULL); *entry; entry++) found += same(*entry, "GREETING=a=b");
  CHECK(found == 1);

  WORKS(ne_core_error(&result, NE_CORE_RESULT_ERROR, "main.c", 12, "it broke"));
  WORKS(ne_core_error(&result, 0, NULL, -1, NULL));

  uint64_t wanted[] = {NE_CORE_PERMISSION_INVALID, NE_FILESYSTEM_PERMISSION};
  WORKS(ne_core_query_permission(&result, NE_FILESYSTEM_PERMISSION, print_event, "query"));
  WORKS(ne_core_request_permission(&result, wanted, 2, NULL, print_event, "request"));
  WORKS(ne_core_request_permission(&result, NULL, 0, "nothing", print_event, "empty"));
  GIVES(NE_CORE_RESULT_INVALID_PARAMETER, ne_core_request_frame(&result, NULL, NULL));
  GIVES(NE_CORE_RESULT_INVALID_PARAMETER, ne_core_on_exit(&result, NULL, NULL));
  GIVES(NE_CORE_RESULT_INVALID_PARAMETER, ne_core_query_permission(&result, 1, NULL, NULL));
  return DONE();
}
