/* Enough of the ne-API, on the system's libc, to build a test program natively. It shares no code with the runtime. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ne_io/ne_io.h"

static void succeed(uint64_t *result) {
  if (result) *result = NE_CORE_RESULT_SUCCESS;
}

static FILE *file_of(ne_core_stream *stream) {
  FILE *file;
  memcpy(&file, stream->opaque, sizeof file);
  return file;
}

static uint64_t read_file(uint64_t *result, ne_core_stream *self, void *buffer, uint64_t size, ne_core_bool blocking) {
  succeed(result);
  return fread(buffer, 1, size, file_of(self));
}

static uint64_t write_file(uint64_t *result, ne_core_stream *self, const void *buffer, uint64_t size, ne_core_bool blocking) {
  succeed(result);
  return fwrite(buffer, 1, size, file_of(self));
}

static void flush_file(uint64_t *result, ne_core_stream *self) {
  succeed(result);
  if (self->write) fflush(file_of(self));
}

static void open_stream(uint64_t *result, ne_core_stream *stream, FILE *file) {
  succeed(result);
  *stream = file == stdin ? (ne_core_stream){.read = read_file, .free = flush_file}
                          : (ne_core_stream){.write = write_file, .flush = flush_file, .free = flush_file};
  memcpy(stream->opaque, &file, sizeof file);
}

static void get_input(uint64_t *result, ne_core_stream *stream) { open_stream(result, stream, stdin); }
static void get_output(uint64_t *result, ne_core_stream *stream) { open_stream(result, stream, stdout); }
static void get_error(uint64_t *result, ne_core_stream *stream) { open_stream(result, stream, stderr); }
static void hello_world(uint64_t *result) { succeed(result), puts("Hello world!"); }
static void leave(uint64_t *result, int32_t code) { exit(code); }
static uint8_t *allocate(uint64_t *result, uint64_t size) { return succeed(result), malloc(size); }
static void release(uint64_t *result, void *memory) { succeed(result), free(memory); }

void (*ne_io_get_input)(uint64_t *, ne_core_stream *) = get_input;
void (*ne_io_get_output)(uint64_t *, ne_core_stream *) = get_output;
void (*ne_io_get_error)(uint64_t *, ne_core_stream *) = get_error;
void (*ne_core_hello_world)(uint64_t *) = hello_world;
void (*ne_core_exit)(uint64_t *, int32_t) = leave;
uint8_t *(*ne_core_allocate)(uint64_t *, uint64_t) = allocate;
void (*ne_core_free)(uint64_t *, void *) = release;

void ne_core_memory_set(void *memory, uint8_t value, uint64_t size) { memset(memory, value, size); }
void ne_core_memory_copy(void *to, const void *from, uint64_t size) { memmove(to, from, size); }
int64_t ne_core_memory_compare(const void *a, const void *b, uint64_t size) { return memcmp(a, b, size); }

/* A program has one of the two. */
__attribute__((weak)) int32_t ne_core_main(int32_t argc, char *argv[]) { abort(); }
__attribute__((weak)) int main(int argc, char *argv[]) { return ne_core_main(argc, argv); }
