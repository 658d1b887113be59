#include "windows/system.h"

static const struct {
  uint16_t windows, number;
} ERRORS[] = {
    {1, EINVAL},         /* INVALID_FUNCTION */
    {2, ENOENT},         /* FILE_NOT_FOUND */
    {3, ENOENT},         /* PATH_NOT_FOUND */
    {4, EMFILE},         /* TOO_MANY_OPEN_FILES */
    {5, EACCES},         /* ACCESS_DENIED */
    {6, EBADF},          /* INVALID_HANDLE */
    {8, ENOMEM},         /* NOT_ENOUGH_MEMORY */
    {14, ENOMEM},        /* OUTOFMEMORY */
    {15, ENOENT},        /* INVALID_DRIVE */
    {17, EXDEV},         /* NOT_SAME_DEVICE */
    {19, EROFS},         /* WRITE_PROTECT */
    {21, ENOENT},        /* NOT_READY: a drive with nothing in it */
    {32, EBUSY},         /* SHARING_VIOLATION */
    {33, EAGAIN},        /* LOCK_VIOLATION */
    {39, ENOSPC},        /* HANDLE_DISK_FULL */
    {50, EOPNOTSUPP},    /* NOT_SUPPORTED */
    {53, ENOENT},        /* BAD_NETPATH */
    {67, ENOENT},        /* BAD_NET_NAME */
    {80, EEXIST},        /* FILE_EXISTS */
    {87, EINVAL},        /* INVALID_PARAMETER */
    {109, EPIPE},        /* BROKEN_PIPE */
    {112, ENOSPC},       /* DISK_FULL */
    {120, EOPNOTSUPP},   /* CALL_NOT_IMPLEMENTED */
    {123, ENOENT},       /* INVALID_NAME */
    {124, EOPNOTSUPP},   /* INVALID_LEVEL */
    {131, EINVAL},       /* NEGATIVE_SEEK */
    {145, ENOTEMPTY},    /* DIR_NOT_EMPTY */
    {161, ENOENT},       /* BAD_PATHNAME */
    {183, EEXIST},       /* ALREADY_EXISTS */
    {206, ENAMETOOLONG}, /* FILENAME_EXCED_RANGE */
    {223, EFBIG},        /* FILE_TOO_LARGE */
    {232, EPIPE},        /* NO_DATA */
    {233, EPIPE},        /* PIPE_NOT_CONNECTED */
    {267, ENOTDIR},      /* DIRECTORY */
    {995, EINTR},        /* OPERATION_ABORTED */
    {1142, EMLINK},      /* TOO_MANY_LINKS */
    {1224, EBUSY},       /* USER_MAPPED_FILE */
    {1314, EPERM},       /* PRIVILEGE_NOT_HELD */
    {1920, EACCES},      /* CANT_ACCESS_FILE */
    {1921, ELOOP},       /* CANT_RESOLVE_FILENAME */
};

int32_t __ne_last_error(void) {
  uint32_t error = GetLastError();
  for (uint32_t i = 0; i < sizeof ERRORS / sizeof *ERRORS; i++) {
    if (ERRORS[i].windows == error) return -ERRORS[i].number;
  }
  return -EIO;
}
