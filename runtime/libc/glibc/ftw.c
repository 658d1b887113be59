/* musl's own calls its visitor through a pointer of another type, which traps on Wasm, and does not follow links. */
#include <ftw.h>

typedef int visitor(const char *path, const struct stat *status, int kind);

static _Thread_local visitor *current;

static int visit(const char *path, const struct stat *status, int kind, struct FTW *place) {
  visitor *own = current;
  int verdict = own(path, status, kind == FTW_SLN ? FTW_NS : kind);
  /* The visitor may have made a walk of its own. */
  current = own;
  return verdict;
}

int ftw(const char *path, visitor *each, int descriptors) {
  current = each;
  return nftw(path, visit, descriptors, 0);
}
#undef ftw64
weak_alias(ftw, ftw64);
