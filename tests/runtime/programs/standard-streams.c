/* The argument says what to do with the standard streams. */
#include "check.h"

static ne_core_stream input, output, error;
static char buffer[100000];

static int copy(void) {
  CHECK(input.read && input.free && !input.write && !input.flush && !input.seek && !input.get_size);
  CHECK(output.write && output.flush && output.free && !output.read && !output.get_position && !output.is_valid);
  WORKS(CHECK(!ne_system_is_terminal(&result, &output)));
  uint64_t size;
  do {
    WORKS(size = input.read(&result, &input, buffer, sizeof buffer, NE_CORE_TRUE));
    WORKS(CHECK(error.write(&result, &error, buffer, size, NE_CORE_TRUE) == size));
  } while (size == sizeof buffer);
  WORKS(CHECK(input.read(&result, &input, buffer, 1, NE_CORE_TRUE) == 0));
  WORKS(output.flush(&result, &output));
  WORKS(output.free(&result, &output));
  FAILS(NE_CORE_RESULT_STREAM_ERROR, 9, CHECK(output.write(&result, &output, "x", 1, NE_CORE_TRUE) == 0));
  return DONE();
}

/* The test sends more each time that it sees a line, and keeps the pipe open. */
static int converse(void) {
  WORKS(CHECK(input.read(&result, &input, buffer, sizeof buffer, NE_CORE_FALSE) == 0));
  print_line("first");
  uint64_t size = 0;
  while (!size && !failures) WORKS(size = input.read(&result, &input, buffer, sizeof buffer, NE_CORE_FALSE));
  CHECK(size == 5);
  print_line("second");
  WORKS(CHECK(ne_system_read_some(&result, &input, buffer, sizeof buffer) == 6));
  WORKS(CHECK(output.write(&result, &output, "third\n", 6, NE_CORE_FALSE) == 6));
  WORKS(CHECK(input.read(&result, &input, buffer, 5, NE_CORE_TRUE) == 5));
  return DONE();
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  WORKS(ne_io_get_input(&result, &input));
  WORKS(ne_io_get_output(&result, &output));
  WORKS(ne_io_get_error(&result, &error));
  GIVES(NE_CORE_RESULT_INVALID_PARAMETER, ne_io_get_input(&result, NULL));
  if (same(argv[1], "copy")) return copy();
  if (same(argv[1], "converse")) return converse();
  for (int i = 0; i < 10000; i++) output.write(NULL, &output, buffer, sizeof buffer, NE_CORE_TRUE);
  return 0;
}
