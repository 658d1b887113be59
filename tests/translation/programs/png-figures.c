/* Decodes a PNG from standard input with stb_image, and prints figures about it with stb_sprintf. It has no libc. */
#include "ne_io/ne_io.h"

static void *resize(void *old, uint64_t old_size, uint64_t size) {
  uint8_t *memory = ne_core_allocate(NULL, size);
  if (old) ne_core_memory_copy(memory, old, old_size < size ? old_size : size);
  ne_core_free(NULL, old);
  return memory;
}

#define STBI_MALLOC(size) ne_core_allocate(NULL, size)
#define STBI_FREE(memory) ne_core_free(NULL, memory)
#define STBI_REALLOC_SIZED(old, old_size, size) resize(old, old_size, size)
#define STBI_ASSERT(condition) ((void)0)
#define STBI_ONLY_PNG
#define STBI_NO_STDIO
#define STBI_NO_SIMD
#define STBI_NO_LINEAR
#define STB_IMAGE_IMPLEMENTATION
#include <stb/stb_image.h>
#define STB_SPRINTF_IMPLEMENTATION
#include <stb/stb_sprintf.h>

static void print(const char *format, ...) {
  char line[256];
  va_list arguments;
  va_start(arguments, format);
  int length = stbsp_vsnprintf(line, sizeof line, format, arguments);
  va_end(arguments);
  ne_core_stream output;
  ne_io_get_output(NULL, &output);
  output.write(NULL, &output, line, length, NE_CORE_TRUE);
  output.free(NULL, &output);
}

int32_t ne_core_main(int32_t argc, char *argv[]) {
  static uint8_t file[1 << 20];
  ne_core_stream input;
  ne_io_get_input(NULL, &input);
  uint64_t size = input.read(NULL, &input, file, sizeof file, NE_CORE_TRUE);

  int width, height, channels;
  uint8_t *pixels = stbi_load_from_memory(file, (int)size, &width, &height, &channels, 0);
  if (!pixels) {
    print("not a PNG: %s\n", stbi_failure_reason());
    return 3;
  }
  print("%d x %d, %d channels, from %'llu bytes\n", width, height, channels, (unsigned long long)size);
  for (int channel = 0; channel < channels; channel++) {
    double sum = 0, squares = 0, count = (double)width * height;
    unsigned long long hash = 14695981039346656037ULL;
    for (int pixel = 0; pixel < width * height; pixel++) {
      uint8_t value = pixels[pixel * channels + channel];
      sum += value;
      squares += value * value;
      hash = (hash ^ value) * 1099511628211ULL;
    }
    double mean = sum / count;
    print("%c: mean %9.5f variance %.17g %a hash %016llx\n", "RGBA"[channel], mean, squares / count - mean * mean, mean, hash);
  }
  stbi_image_free(pixels);
  return 0;
}
