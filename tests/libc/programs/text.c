#define _GNU_SOURCE
#include <ctype.h>
#include <iconv.h>
#include <langinfo.h>
#include <locale.h>
#include <regex.h>
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

#include "show.h"

static void match(const char *pattern, int flags, const char *text, int from, int to) {
  regex_t compiled;
  regmatch_t groups[4] = {{from, to}};
  char message[64];
  int error = regcomp(&compiled, pattern, flags);
  if (!error) error = regexec(&compiled, text, COUNT(groups), groups, to ? REG_STARTEND : 0);
  regerror(error, &compiled, message, sizeof message);
  printf("%s: %s", pattern, message);
  for (size_t i = 0; !error && i <= compiled.re_nsub; i++) printf(" %d-%d", groups[i].rm_so, groups[i].rm_eo);
  putchar('\n');
}

static void use_locales(void) {
  SHOW_TEXT(setlocale(LC_ALL, 0));
  SHOW_TEXT(nl_langinfo(CODESET));
  SHOW_TEXT(setlocale(LC_ALL, "xx_YY.UTF-8"));
  unsetenv("LC_ALL"), unsetenv("LANG"), unsetenv("LC_CTYPE");
  SHOW_TEXT(setlocale(LC_CTYPE, ""));
  SHOW(MB_CUR_MAX);
  locale_t plain = newlocale(LC_ALL_MASK, "C", 0);
  printf("%d %c %g\n", !!isalpha_l('a', plain), toupper_l('a', plain), strtod_l("1.5", 0, plain));
  freelocale(plain);

  SHOW_TEXT(setlocale(LC_ALL, "C.UTF-8"));
  SHOW_TEXT(nl_langinfo(CODESET));
  SHOW_TEXT(localeconv()->decimal_point);
  wchar_t wide[32];
  SHOW(mbstowcs(wide, "h\xc3\xa9\xe2\x82\xac\xf0\x9f\x99\x82", COUNT(wide)));
  printf("%ls %x %d %d\n", wide, towupper(wide[1]), !!iswalpha(wide[1]), wcwidth(wide[3]));
  SHOW(mbstowcs(wide, "\xff", 1));
  SHOW(mbrlen("\xe2\x82", 2, 0));
  SHOW(swprintf(wide, COUNT(wide), L"%s %ls %.1f", "\xc3\xa9", L"w", 2.5));
}

static void convert(const char *from_set, const char *to_set, char *from) {
  char out[8] = "", *to = out;
  size_t from_size = strlen(from), to_size = sizeof out - 1;
  SHOW(iconv(iconv_open(to_set, from_set), &from, &from_size, &to, &to_size));
  printf("%zu left, first byte %hhx\n", from_size, out[0]);
}

int main(void) {
  for (int c = -1; c < 256; c++)
    printf("%d%d%d%d%d%d%d%d %d %d\n", !!isalpha(c), !!isdigit(c), !!isspace(c), !!ispunct(c), !!isprint(c),
           !!isxdigit(c), !!iscntrl(c), !!isblank(c), toupper(c), tolower(c));
  match("([a-z]+)-([0-9]+)(x)?", REG_EXTENDED, "id: abc-123", 0, 0);
  match("\\(A*\\)b\\1", REG_ICASE, "aabaa", 0, 0);
  match("^b", REG_NEWLINE, "a\nb", 0, 0);
  match("(b+)", REG_EXTENDED, "bb abbbb", 3, 6);
  match("z", 0, "a", 0, 0);
  match("(a", REG_EXTENDED, "", 0, 0);
  match("[a", 0, "", 0, 0);
  use_locales();
  convert("UTF-8", "ISO-8859-1", "\xc3\xa9");
  convert("UTF-8", "ASCII", "a\xe2\x82\xac");
  convert("EUC-KR", "UTF-8", "\xb0\xa1\xc8\x41");

  char buffer[64], list[] = "a,,b", *rest = list;
  SHOW_TEXT(strerror_r(EPERM, buffer, sizeof buffer));
  SHOW_TEXT(strerror_r(999, buffer, sizeof buffer));
  SHOW_TEXT(basename("/usr/lib/"));
  SHOW_TEXT(strcasestr("Hay Needle", "needle"));
  while (rest) SHOW_TEXT(strsep(&rest, ","));
}
