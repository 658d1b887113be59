/* Regular expressions: what is refused and why, what matches, and what the groups hold. The patterns keep clear of
 * glibc's own faults, which docs/authors/libc-text.md lists. */
#define _GNU_SOURCE
#include <ctype.h>
#include <regex.h>
#include <stdlib.h>

#include "text.h"

static char pattern[4096], text[256];
static int is_utf8, is_extended, groups;

static void add_operator(const char *spelling) {
  for (; *spelling; spelling++) {
    if (!is_extended && strchr("(){}|+?", *spelling)) strcat(pattern, "\\");
    strncat(pattern, spelling, 1);
  }
}

static void add_character(void) {
  static const char *plain[] = {"a", "a", "a",   "b",   "b", "c", "A",    "B",    " ",
                                "_", "1", "\\.", "\\d", ".", ".", "[ab]", "[^a]", "[a-c]"};
  static const char *rare[] = {
      "\\w", "\\W", "\\s",  "\\S",  "[[:upper:]]", "[^[:lower:]1]", "[[:alpha:]_]",         "[]a-]", "\n",
      "é",   "É",   "[é€]", "[^é]", "ж",           "[[.a.][=b=]]",  "[[:punct:][:space:]]", "😀"};
  strcat(pattern, one_in(4) ? PICK(rare) : PICK(plain));
}

/* Returns whether the piece may be left out. */
static int add_repetition(void) {
  static const char *optional[] = {"*", "*", "?", "?", "{0,2}", "{,1}", "{0}"},
                    *needed[] = {"+", "+", "{2}", "{1,3}", "{2,}"};
  int is_optional = one_in(2);
  add_operator(is_optional ? PICK(optional) : PICK(needed));
  return is_optional;
}

static void add_anchor(void) {
  static const char *anchors[] = {"\\b", "\\B", "\\<", "\\>", "\\`", "\\'"};
  strcat(pattern, PICK(anchors));
}

/* Returns in how many ways the branches can be empty. glibc may loop for ever if such a choice is repeated. */
static int add_branches(int depth) {
  int empty_ways = 0, branches = 0;
  do {
    int ways = 1;
    for (int pieces = one_in(12) ? 0 : 1 + below(3); pieces; pieces--) {
      int inner = 0;
      if (depth && one_in(3)) groups++, add_operator("("), inner = add_branches(depth - 1), add_operator(")");
      else add_character();
      if (inner <= 1 && one_in(3)) inner += add_repetition();
      ways *= inner;
    }
    empty_ways += ways, branches++;
  } while (one_in(4) && (add_operator("|"), 1));
  return empty_ways * branches;
}

static void make_nested(void) { add_branches(2); }

static void make_anchored(void) {
  if (one_in(3)) strcat(pattern, "^");
  for (int pieces = 1 + below(3); pieces; pieces--) {
    if (one_in(3)) one_in(4) && is_extended ? (void)strcat(pattern, one_in(2) ? "^" : "$") : add_anchor();
    add_operator("("), add_branches(0), add_operator(")");
  }
  if (one_in(4)) return add_operator("("), add_character(), add_operator("|$)");
  if (one_in(2)) one_in(2) ? add_anchor() : (void)strcat(pattern, "$");
}

static void make_referring(void) {
  for (int pieces = 2 + below(3); pieces; pieces--) {
    if (groups && one_in(2)) sprintf(strchr(pattern, 0), "\\%d", 1 + (int)below(groups));
    else if (one_in(3)) add_character(), add_repetition();
    else groups++, add_operator("("), add_character(), add_operator(one_in(2) ? "+)" : ")");
  }
}

static void make_jumble(void) {
  static const char *pieces[] = {
      "a",   "b",   "(",   ")",         "\\(",       "\\)",   "|",  "\\|",   "*",  "+",  "?",  "\\+", "\\?", "{", "}",
      "\\{", "\\}", "{1}", "\\{1,2\\}", ",",         "1",     "2",  "40000", "[",  "[",  "]",  "]",   "[^",  "-", "^",
      "$",   ".",   "\\",  "\\1",       "[:alpha:]", "[:x:]", "[.", ".]",    "[=", "=]", "\n", "\\w", "\\<"};
  ADD_SOME(pattern, 6, pieces);
}

static void make_text(void) {
  static const char *pieces[] = {"a", "a", "a", "aa", "b",  "b", "ab", "c", "A", "B",
                                 " ", "_", "1", ".",  "\n", "é", "É",  "€", "Ж", "😀"};
  *text = 0;
  ADD_SOME(text, 9, pieces);
}

/* A place in the text or just past it, but not inside a character. */
static int pick_start(int bound) {
  int start = below(bound);
  while (is_utf8 && start < strlen(text) && (text[start] & 0xc0) == 0x80) start--;
  return start;
}

static void try_posix(int flags, int texts) {
  regex_t compiled;
  int error = regcomp(&compiled, pattern, flags);
  printf("flags %d: %d %zu", flags, error, error ? 0 : compiled.re_nsub);
  for (; !error && texts; texts--) {
    make_text();
    regmatch_t found[10] = {{0, strlen(text)}};
    int options = one_in(3) ? below(8) : 0;
    if (options & REG_STARTEND) found->rm_so = pick_start(found->rm_eo + 1);
    printf("; %d from %d ", options, found->rm_so), show_text(text);
    if (regexec(&compiled, text, COUNT(found), found, options)) continue;
    for (size_t i = 0; i <= compiled.re_nsub && i < COUNT(found); i++)
      printf("(%d,%d)", found[i].rm_so, found[i].rm_eo);
  }
  if (!error) regfree(&compiled);
}

static void try_gnu(reg_syntax_t syntax, int texts) {
  regex_t compiled = {.fastmap = one_in(2) ? malloc(256) : 0};
  struct re_registers registers = {0};
  if (!is_utf8 && !(syntax & RE_ICASE) && one_in(4)) {
    compiled.translate = malloc(256);
    for (int byte = 0; byte < 256; byte++) compiled.translate[byte] = tolower(byte);
  }
  re_set_syntax(syntax);
  const char *error = re_compile_pattern(pattern, strlen(pattern), &compiled);
  printf("syntax %lx%s: %s", syntax, compiled.translate ? " translated" : "", error ? error : "compiled");
  for (; !error && texts; texts--) {
    make_text();
    int size = strlen(text), start = pick_start(size + 2), range = (int)below(2 * size + 3) - size,
        cut = below(size + 1);
    int call = below(4), result;
    if (is_utf8) range = abs(range);
    compiled.not_bol = one_in(5), compiled.not_eol = one_in(5);
    printf("; call %d %d%d from %d for %d ", call, compiled.not_bol, compiled.not_eol, start, range), show_text(text);
    if (call == 0) result = re_match(&compiled, text, size, start, &registers);
    else if (call == 1)
      result = re_search_2(&compiled, text, cut, text + cut, size - cut, start, range, &registers, size);
    else result = re_search(&compiled, text, size, start, range, &registers);
    printf("%d", result);
    for (unsigned i = 0; result >= 0 && i < registers.num_regs; i++)
      printf("(%d,%d)", registers.start[i], registers.end[i]);
  }
  regfree(&compiled), free(registers.start), free(registers.end);
}

int main(int argc, char **argv) {
  static void (*const makers[])(void) = {make_nested, make_nested, make_anchored, make_referring, make_jumble};
  static const reg_syntax_t syntaxes[] = {RE_SYNTAX_EMACS,
                                          RE_SYNTAX_AWK,
                                          RE_SYNTAX_GNU_AWK,
                                          RE_SYNTAX_GREP,
                                          RE_SYNTAX_EGREP,
                                          RE_SYNTAX_POSIX_MINIMAL_BASIC,
                                          RE_SYNTAX_POSIX_MINIMAL_EXTENDED};
  seed_from(argv);
  for (int round = 0; round < 1000; round++) {
    void (*make)(void) = PICK(makers);
    is_utf8 = pick_locale(), is_extended = one_in(2), groups = 0, *pattern = 0;
    make();
    show_text(pattern);
    int ignores_case = one_in(4), texts = make == make_jumble && strchr(pattern, '1') ? 0 : 4;
    if (one_in(2)) try_posix(is_extended | (ignores_case ? REG_ICASE : 0) | (one_in(3) ? REG_NEWLINE : 0), texts);
    else if (make == make_jumble) try_gnu(PICK(syntaxes) ^ (one_in(2) ? 1 << below(22) : 0), texts);
    else
      try_gnu((is_extended ? RE_SYNTAX_POSIX_EXTENDED : RE_SYNTAX_POSIX_BASIC) | (ignores_case ? RE_ICASE : 0), texts);
    putchar('\n');
  }
}
