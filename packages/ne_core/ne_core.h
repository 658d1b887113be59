/* ne_core: a program's life, memory, permissions, and the stream and enumerator types that other packages share.
 *
 * In every package an entry is a global variable that holds a function pointer. It is set before any of the program's
 * code runs, and the program may replace it. Its first parameter, `result`, may be null; otherwise it receives a
 * result code. After an error the call has returned zero and changed nothing. Strings are UTF-8. */
#ifndef NE_CORE_H
#define NE_CORE_H

/* These are the compiler's own choices for <stdint.h>, so that header may come before this one, after it, or never. */
#ifdef __clang__
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Wtypedef-redefinition"
#pragma clang diagnostic ignored "-Wlong-long"
#endif
typedef __INT8_TYPE__ int8_t;
typedef __INT16_TYPE__ int16_t;
typedef __INT32_TYPE__ int32_t;
typedef __INT64_TYPE__ int64_t;
typedef __UINT8_TYPE__ uint8_t;
typedef __UINT16_TYPE__ uint16_t;
typedef __UINT32_TYPE__ uint32_t;
typedef __UINT64_TYPE__ uint64_t;
#ifdef __clang__
#pragma clang diagnostic pop
#endif

#ifdef __cplusplus
#define NE_CORE_API extern "C"
#define NE_CORE_NULL __null
#else
#define NE_CORE_API extern
#define NE_CORE_NULL ((void *)0)
#endif

#ifndef NULL
#ifdef __cplusplus
#define NULL __null
#else
#define NULL ((void*)0)
#endif
#endif

/* A 64-bit constant that C89 accepts even where `long` has 32 bits. */
#if __SIZEOF_LONG__ == 8
#define NE_CORE_UINT64(value) value##UL
#elif defined(__cplusplus) || defined(__STDC_VERSION__)
#define NE_CORE_UINT64(value) value##ULL
#else
#define NE_CORE_UINT64(value) (__extension__ value##ULL)
#endif

typedef uint8_t ne_core_bool;
#define NE_CORE_TRUE 1
#define NE_CORE_FALSE 0

/* The bytes at the end of a stream or enumerator that belong to whoever made it. */
#define NE_CORE_OPAQUE_SIZE 16

#define NE_CORE_PERMISSION_INVALID 0

/* No call gives INVALID, so it can mark a result that has not been set yet. */
#define NE_CORE_RESULT_INVALID NE_CORE_UINT64(0)
#define NE_CORE_RESULT_SUCCESS NE_CORE_UINT64(1)
#define NE_CORE_RESULT_NOT_SUPPORTED NE_CORE_UINT64(0xd4f8b0d7d966bda5)
#define NE_CORE_RESULT_ALLOCATION_FAILED NE_CORE_UINT64(0xc1aa191cc1ccb51c)
#define NE_CORE_RESULT_INVALID_PARAMETER NE_CORE_UINT64(0x9b93094f88a11b54)
#define NE_CORE_RESULT_INTERNAL_ERROR NE_CORE_UINT64(0x5bdb7f43fd650811)
#define NE_CORE_RESULT_ERROR NE_CORE_UINT64(0x625f2ae2c625f5dc)
#define NE_CORE_RESULT_STREAM_ERROR NE_CORE_UINT64(0x72c55e0140f35004)
#define NE_CORE_RESULT_STREAM_OUT_OF_BOUNDS NE_CORE_UINT64(0x549d2cb6d0af5065)
#define NE_CORE_RESULT_PERMISSION_DENIED NE_CORE_UINT64(0xf44cf12e4feba8a0)

/* The program defines this. It runs after static constructors; then queued callbacks run until none is left, then exit
 * callbacks, then destructors. What it returns is the exit code. */
NE_CORE_API int32_t ne_core_main(int32_t argc, char *argv[]);

NE_CORE_API ne_core_bool (*ne_core_supported)(uint64_t *result);

/* Padded with zeros to at least 8 bytes. Do not free it. */
NE_CORE_API const char *(*ne_core_get_platform_name)(uint64_t *result);

/* Made of a-z, 0-9 and '-', and different for each app. Do not free it. */
NE_CORE_API const char *(*ne_core_get_application_guid)(uint64_t *result);

/* Writes "Hello world!" and a newline to standard output. */
NE_CORE_API void (*ne_core_hello_world)(uint64_t *result);

typedef struct ne_core_exit_event ne_core_exit_event;
typedef void (*ne_core_exit_callback)(const ne_core_exit_event *event, const void *user_data);

/* Exit callbacks run newest first. One that is registered during exit runs next. */
NE_CORE_API void (*ne_core_on_exit)(uint64_t *result, ne_core_exit_callback callback, const void *user_data);

typedef struct ne_core_frame_event ne_core_frame_event;
typedef void (*ne_core_frame_callback)(const ne_core_frame_event *event, const void *user_data);

/* Queues the callback, to run once after ne_core_main has returned. A frame requested during exit never runs. */
NE_CORE_API void (*ne_core_request_frame)(uint64_t *result, ne_core_frame_callback callback, const void *user_data);

typedef enum ne_core_permission_state {
  ne_core_permission_state_prompt,
  ne_core_permission_state_granted,
  ne_core_permission_state_denied,
  ne_core_permission_state_invalid,
  ne_core_permission_state_max
} ne_core_permission_state;

typedef struct ne_core_permission_event {
  uint64_t permission;
  ne_core_permission_state current_state;
  ne_core_permission_state previous_state;
} ne_core_permission_event;

typedef void (*ne_core_permission_callback)(const ne_core_permission_event *event, const void *user_data);

/* Queues the callback. An unknown permission is `invalid` in both states. */
NE_CORE_API void (*ne_core_query_permission)(uint64_t *result, uint64_t permission,
                                             ne_core_permission_callback callback, const void *user_data);

/* Queues the callback once for each permission. `message` says why they are wanted, and may be null. */
NE_CORE_API void (*ne_core_request_permission)(uint64_t *result, const uint64_t permissions[], uint64_t count,
                                               const char *message, ne_core_permission_callback callback,
                                               const void *user_data);

/* Runs exit callbacks and destructors, and does not return. */
NE_CORE_API void (*ne_core_exit)(uint64_t *result, int32_t code);

/* Writes one line to standard error, and returns. */
NE_CORE_API void (*ne_core_error)(uint64_t *result, uint64_t error_result, const char *file, int64_t line,
                                  const char *message);

/* Memory aligned to 16 bytes, or null with ALLOCATION_FAILED. */
NE_CORE_API uint8_t *(*ne_core_allocate)(uint64_t *result, uint64_t size);

/* Null is allowed. */
NE_CORE_API void (*ne_core_free)(uint64_t *result, void *memory);

/* The intrinsics are plain functions, with no result. */
NE_CORE_API void ne_core_memory_set(void *memory, uint8_t value, uint64_t size);
NE_CORE_API void ne_core_memory_copy(void *to, const void *from, uint64_t size);
NE_CORE_API int64_t ne_core_memory_compare(const void *a, const void *b, uint64_t size);

typedef enum ne_core_stream_seek_origin {
  ne_core_stream_seek_origin_begin,
  ne_core_stream_seek_origin_current,
  ne_core_stream_seek_origin_end,
  ne_core_stream_seek_origin_max
} ne_core_stream_seek_origin;

/* The members that a stream does not offer are null. */
typedef struct ne_core_stream ne_core_stream;
struct ne_core_stream {
  /* Both return the bytes moved. Blocking, that is all of them, unless the stream ends (which is no error).
   * Otherwise it is as many as can be moved now. */
  uint64_t (*read)(uint64_t *result, ne_core_stream *self, void *buffer, uint64_t size, ne_core_bool allow_blocking);
  uint64_t (*write)(uint64_t *result, ne_core_stream *self, const void *buffer, uint64_t size,
                    ne_core_bool allow_blocking);
  void (*flush)(uint64_t *result, ne_core_stream *self);
  uint64_t (*get_position)(uint64_t *result, const ne_core_stream *self);
  uint64_t (*get_size)(uint64_t *result, const ne_core_stream *self);
  /* Returns the new position, which may be past the end. Before the start is STREAM_OUT_OF_BOUNDS. */
  uint64_t (*seek)(uint64_t *result, ne_core_stream *self, ne_core_stream_seek_origin origin, int64_t position);
  ne_core_bool (*is_valid)(uint64_t *result, const ne_core_stream *self);
  void (*free)(uint64_t *result, ne_core_stream *self);
  uint8_t opaque[NE_CORE_OPAQUE_SIZE];
};

/* A cursor over a sequence: until `empty`, `dereference` gives the current value and `advance` moves on. */
typedef struct ne_core_enumerator ne_core_enumerator;
struct ne_core_enumerator {
  ne_core_bool (*empty)(uint64_t *result, const ne_core_enumerator *self);
  void (*advance)(uint64_t *result, ne_core_enumerator *self);
  void (*dereference)(uint64_t *result, const ne_core_enumerator *self, void *value_out);
  void (*free)(uint64_t *result, ne_core_enumerator *self);
  uint8_t opaque[NE_CORE_OPAQUE_SIZE];
};

#endif
