#include "windows/unicode.h"

char *__ne_narrow(char *to, const Wide *from, uint64_t count) {
  for (const Wide *end = from + count; from < end;) {
    uint32_t point = *from++;
    if (is_high_surrogate(point) && from < end && is_high_surrogate(*from - 0x400u)) {
      point = 0x10000 + ((point & 0x3ff) << 10 | (*from++ & 0x3ff));
    }
    uint32_t more = (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    *to++ = (char)(more ? 0xff80 >> more | point >> 6 * more : point);
    while (more--) *to++ = (char)(0x80 | (point >> 6 * more & 0x3f));
  }
  *to = 0;
  return to;
}

int32_t __ne_widen_character(Wide **to, const char *from, uint64_t size) {
  static const uint32_t LEAST[] = {0, 0x80, 0x800, 0x10000};
  uint32_t point = (uint8_t)*from, more = (point >= 0xc0) + (point >= 0xe0) + (point >= 0xf0);
  if (point >= 0x80 && (point < 0xc2 || point > 0xf4)) return NOT_UTF8;
  if (more) point &= 0x3f >> more;
  for (uint32_t i = 1; i <= more; i++) {
    if (i == size) return CUT_SHORT;
    if ((from[i] & 0xc0) != 0x80) return NOT_UTF8;
    point = point << 6 | (from[i] & 0x3f);
  }
  if (point < LEAST[more] || point > 0x10ffff) return NOT_UTF8;
  if (point > 0xffff) *(*to)++ = (Wide)(0xd800 + ((point - 0x10000) >> 10));
  *(*to)++ = (Wide)(point > 0xffff ? 0xdc00 + (point & 0x3ff) : point);
  return (int32_t)more + 1;
}
