/* Turns error numbers into the ne-API's result codes. */
#include "portable/entry.h"

static _Thread_local int32_t last_error_number;

void __ne_fail(uint64_t *result, uint64_t code, int32_t error_number) {
  last_error_number = error_number == EDENIED ? EACCES : error_number;
  report(result, code);
}

static uint64_t path_code(int32_t error_number) {
  switch (error_number) {
    case EDENIED: return NE_CORE_RESULT_PERMISSION_DENIED;
    case ENOENT: return NE_FILESYSTEM_RESULT_NONE_EXISTS_ERROR;
    case EEXIST: return NE_FILESYSTEM_RESULT_FILE_EXISTS_ERROR;
    case EACCES:
    case EPERM:
    case EROFS: return NE_FILESYSTEM_RESULT_ACCESS_DENIED;
    case ENAMETOOLONG: return NE_FILESYSTEM_RESULT_PATH_TOO_LONG;
    case ENOTEMPTY: return NE_FILESYSTEM_RESULT_DIRECTORY_NOT_EMPTY;
    case ENOMEM: return NE_CORE_RESULT_ALLOCATION_FAILED;
    case ENOSYS:
    case EOPNOTSUPP: return NE_CORE_RESULT_NOT_SUPPORTED;
    default: return NE_FILESYSTEM_RESULT_ERROR;
  }
}

static bool conclude(uint64_t *result, int64_t outcome, uint64_t failure) {
  if (outcome < 0) __ne_fail(result, failure, (int32_t)-outcome);
  else succeed(result);
  return outcome >= 0;
}

bool __ne_report_path(uint64_t *result, int64_t outcome) {
  return conclude(result, outcome, path_code((int32_t)-outcome));
}

bool __ne_report_stream(uint64_t *result, int64_t outcome) {
  return conclude(result, outcome, NE_CORE_RESULT_STREAM_ERROR);
}

bool __ne_report_system(uint64_t *result, int64_t outcome) {
  bool missing = outcome == -ENOSYS || outcome == -EOPNOTSUPP;
  return conclude(result, outcome, missing ? NE_CORE_RESULT_NOT_SUPPORTED : NE_CORE_RESULT_ERROR);
}

static int32_t get_error_number(uint64_t *result) {
  succeed(result);
  return last_error_number;
}
ENTRY(ne_system_get_error_number, get_error_number);
