/* Prints a number made from its own stamp and from those of any parts that are linked with it. */
#include "ne_io/ne_io.h"
#include "part.h"

int32_t ne_core_main(int32_t argc, char *argv[]) {
  char text[21], *start = text + sizeof text;
  *--start = '\n';
  uint64_t rest = sum_from_here();
  do *--start = '0' + rest % 10;
  while (rest /= 10);

  ne_core_stream output;
  ne_io_get_output(NULL, &output);
  output.write(NULL, &output, start, text + sizeof text - start, 1);
  output.free(NULL, &output);
  return 0;
}
