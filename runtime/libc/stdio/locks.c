/* flockfile() and its kin. Without threads there is nobody to keep out. */
#include "stdio_impl.h"

weak int __try_lockfile(FILE *file);

weak void flockfile(FILE *file) {
  if (!__lockfile) return;
  __lockfile(file);
  file->lockcount++;
}

weak int ftrylockfile(FILE *file) {
  if (!__lockfile) return 0;
  if (!__try_lockfile(file)) return -1;
  file->lockcount++;
  return 0;
}

weak void funlockfile(FILE *file) {
  if (__lockfile && --file->lockcount == 0) __unlockfile(file);
}
