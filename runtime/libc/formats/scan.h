/* scanf() and its kin. As in glibc, a number is whatever could begin one: "1e+" is all consumed, and gives 1. */
#include <stdarg.h>
#include <stdint.h>

#include "length_modifier.h"
#include "scan_input.h"

/* glibc's headers choose by the function's name. In the oldest, %as allocates; in the newest, %i reads "0b101". */
enum dialect { GNU89, C99, C23 };

enum outcome { MATCHED, MISMATCHED, ENDED };

struct conversion {
  int letter, size, width;
  bool allocates;
  /* Null for %*d. */
  void *place;
  /* The inside of %[...]. */
  const character *set, *set_end;
};

static void gather_sign(struct input *input, struct field *field) {
  if (take_if(input, '-')) append_byte(field, '-');
  else take_if(input, '+');
}

static bool gather_digits(struct input *input, struct field *field, int base) {
  size_t before = field->size;
  int code;
  while (digit_value(code = take(input)) < base) append_byte(field, code);
  put_back(input, code);
  return field->size > before;
}

/* The character that does not fit is consumed too. */
static bool gather_word(struct input *input, struct field *field, const char *word) {
  for (; *word; append_byte(field, *word++))
    if (ascii_lower(take(input)) != *word) return false;
  return true;
}

/* Returns the base, or 0 if there is no number. */
static int gather_integer(struct input *input, struct field *field, int letter, enum dialect dialect) {
  if (letter == 'p' && input->room >= 5 && take_if(input, '(')) {
    for (const char *rest = "nil)"; *rest; rest++)
      if (!take_if(input, *rest)) return 0;
    return 16;
  }
  int base = letter == 'i' ? 0 : letter == 'o' ? 8 : letter == 'b' ? 2 : letter == 'd' || letter == 'u' ? 10 : 16;
  gather_sign(input, field);
  bool has_zero = take_if(input, '0');
  if (has_zero) {
    if ((!base || base == 16) && take_if(input, 'x')) base = 16;
    else if ((base ? base == 2 : dialect == C23) && take_if(input, 'b')) base = 2;
  }
  if (!base) base = has_zero ? 8 : 10;
  bool has_digits = gather_digits(input, field, base) || has_zero;
  /* glibc looks past the width, which feof() shows. */
  input->room++;
  peek(input);
  return has_digits ? base : 0;
}

static bool gather_float(struct input *input, struct field *field) {
  gather_sign(input, field);
  int first = ascii_lower(peek(input));
  if (first == 'n') return gather_word(input, field, "nan");
  if (first == 'i')
    return gather_word(input, field, "inf") && (ascii_lower(peek(input)) != 'i' || gather_word(input, field, "inity"));

  bool has_digits = take_if(input, '0'), is_hex = has_digits && input->room > 1 && take_if(input, 'x');
  if (has_digits) append_byte(field, '0');
  if (is_hex) append_byte(field, 'x'), has_digits = false;
  has_digits |= gather_digits(input, field, is_hex ? 16 : 10);
  bool has_point = take_if(input, '.');
  if (has_point) append_byte(field, '.'), has_digits |= gather_digits(input, field, is_hex ? 16 : 10);
  if (has_digits && take_if(input, is_hex ? 'p' : 'e')) {
    append_byte(field, is_hex ? 'p' : 'e');
    gather_sign(input, field);
    gather_digits(input, field, 10);
  }
  return has_digits || (is_hex && has_point);
}

static enum outcome scan_number(struct input *input, const struct conversion *wanted, enum dialect dialect) {
  char start[64];
  struct field field = {start, .capacity = sizeof start};
  int letter = wanted->letter;
  bool is_float = strchr("aefg", ascii_lower(letter));
  int base = is_float ? gather_float(input, &field) : gather_integer(input, &field, letter, dialect);
  append_byte(&field, 0);
  bool matches = base && !field.has_failed;
  if (matches) {
    void *place = wanted->place ? wanted->place : &(long){0};
    if (is_float && wanted->size == 8) *(double *)place = strtod(field.bytes, 0);
    else if (is_float) *(float *)place = strtof(field.bytes, 0);
    else if (letter == 'd' || letter == 'i') store_integer(place, wanted->size, strtol(field.bytes, 0, base));
    else store_integer(place, letter == 'p' ? 8 : wanted->size, strtoul(field.bytes, 0, base));
  }
  discard(&field);
  return matches ? MATCHED : MISMATCHED;
}

static bool accepts(const struct conversion *wanted, int code) {
  if (wanted->letter != '[') return wanted->letter == 'c' || !is_space(code);
  bool is_inverted = *wanted->set == '^';
  const character *first = wanted->set + is_inverted;
  for (const character *at = first; at < wanted->set_end; at++) {
    bool is_range = *at == '-' && at > first && at + 1 < wanted->set_end && code_of(at[-1]) <= code_of(at[1]);
    if (is_range ? code >= code_of(at[-1]) && code <= code_of(at[1]) : code == code_of(*at)) return !is_inverted;
  }
  return is_inverted;
}

/* Appends a character of the input to a field of the other width. */
static bool append_converted(struct input *input, struct field *field, int code) {
  mbstate_t state = {0};
#if WIDE
  char bytes[MB_LEN_MAX];
  size_t size = wcrtomb(bytes, code, &state);
  if (size != (size_t)-1) append(field, bytes, size);
#else
  wchar_t wide;
  size_t size;
  while ((size = mbrtowc(&wide, &(char){code}, 1, &state)) == (size_t)-2) {
    /* The width counts characters, not bytes. */
    input->room++;
    if ((code = take(input)) == EOF) return errno = EILSEQ, false;
  }
  if (size != (size_t)-1) append(field, &wide, sizeof wide);
#endif
  return size != (size_t)-1;
}

static enum outcome scan_text(struct input *input, const struct conversion *wanted) {
  bool is_wide = wanted->size == 8, is_valid = true;
  struct field field = {wanted->place, .capacity = SIZE_MAX};
  if (wanted->allocates && wanted->place) field = (struct field){0};
  long start = input->consumed;
  for (int code; is_valid && (code = take(input)) != EOF;) {
    if (!accepts(wanted, code)) {
      put_back(input, code);
      break;
    }
    if (is_wide == WIDE) append(&field, &(character){code}, sizeof(character));
    else is_valid = append_converted(input, &field, code);
  }
  is_valid &= input->consumed > start;
  if (is_valid && wanted->letter != 'c') append(&field, L"", is_wide ? sizeof(wchar_t) : 1);
  if (!is_valid || field.has_failed) return discard(&field), MISMATCHED;
  if (wanted->place && wanted->allocates) *(char **)wanted->place = field.bytes;
  return MATCHED;
}

static void *argument_at(va_list all, int position) {
  va_list list;
  va_copy(list, all);
  while (--position) va_arg(list, void *);
  void *argument = va_arg(list, void *);
  va_end(list);
  return argument;
}

static bool is_one_of(int code, const char *letters) { return code > 0 && code < 128 && strchr(letters, code); }

/* Reads from after the '%', and returns where it stopped, or null if the conversion is cut short. */
static const character *read_conversion(const character *at, struct conversion *out, va_list all, va_list *rest,
                                        enum dialect dialect) {
  int position = read_position(&at);
  bool is_kept = true;
  for (; *at == '*' || *at == '\'' || *at == 'I'; at++) is_kept &= *at != '*';
  out->width = read_count(&at);
  out->allocates = *at == 'm' || (dialect == GNU89 && *at == 'a' && is_one_of(at[1], "sS["));
  at += out->allocates;
  out->size = read_length_modifier(&at);
  out->letter = *at++;
  if (!out->letter) return 0;
  if (out->letter == 'C' || out->letter == 'S') out->letter = ascii_lower(out->letter), out->size = 8;
  out->place = !is_kept || out->letter == '%' ? 0 : position ? argument_at(all, position) : va_arg(*rest, void *);
  if (out->letter != '[') return at;
  out->set = at;
  at += *at == '^';
  for (at += *at == ']'; *at != ']'; at++)
    if (!*at) return 0;
  out->set_end = at;
  return at + 1;
}

static enum outcome match(struct input *input, int wanted) {
  int code = take(input);
  if (code == wanted) return MATCHED;
  put_back(input, code);
  return code == EOF ? ENDED : MISMATCHED;
}

static enum outcome convert(struct input *input, const struct conversion *wanted, enum dialect dialect) {
  int letter = wanted->letter;
  if (letter == 'n') {
    if (wanted->place) store_integer(wanted->place, wanted->size, input->consumed);
    return MATCHED;
  }
  if (letter != 'c' && letter != '[') skip_spaces(input);
  if (letter == '%') return match(input, '%');
  bool is_text = letter == 'c' || letter == 's' || letter == '[';
  if (!is_text && !is_one_of(letter, "diuoxXbpaAeEfFgG")) return MISMATCHED;
  if (peek(input) == EOF) return ENDED;
  input->room = wanted->width > 0 ? wanted->width : letter == 'c' ? 1 : LONG_MAX;
  return is_text ? scan_text(input, wanted) : scan_number(input, wanted, dialect);
}

static int scan(struct input *input, const character *format, va_list all, enum dialect dialect) {
  va_list rest;
  va_copy(rest, all);
  if (input->file) flockfile(input->file);
  int stored = 0;
  enum outcome outcome = MATCHED;
  while (outcome == MATCHED && *format) {
    input->room = LONG_MAX;
    int code = code_of(*format++);
    struct conversion wanted;
    if (is_space(code)) skip_spaces(input);
    else if (code != '%') outcome = match(input, code);
    else if (!(format = read_conversion(format, &wanted, all, &rest, dialect))) outcome = MISMATCHED;
    else if ((outcome = convert(input, &wanted, dialect)) == MATCHED) stored += wanted.place && wanted.letter != 'n';
  }
  if (input->file) funlockfile(input->file);
  va_end(rest);
  return outcome == ENDED && !stored ? EOF : stored;
}

#define DEFINE_PAIR(name, list_name, dialect, source, ...)                                                             \
  weak int list_name(__VA_ARGS__, va_list list) { return scan(&(struct input){source}, format, list, dialect); }       \
  weak int name(__VA_ARGS__, ...) {                                                                                    \
    va_list list;                                                                                                      \
    va_start(list, format);                                                                                            \
    int stored = scan(&(struct input){source}, format, list, dialect);                                                 \
    va_end(list);                                                                                                      \
    return stored;                                                                                                     \
  }

#define DEFINE_DIALECTS(name, ...)                                                                                     \
  DEFINE_PAIR(name, v##name, GNU89, __VA_ARGS__)                                                                       \
  DEFINE_PAIR(__isoc99_##name, __isoc99_v##name, C99, __VA_ARGS__)                                                     \
  DEFINE_PAIR(__isoc23_##name, __isoc23_v##name, C23, __VA_ARGS__)

#define DEFINE_ALL(name)                                                                                               \
  DEFINE_DIALECTS(name, .file = stdin, const character *format)                                                        \
  DEFINE_DIALECTS(f##name, .file = file, FILE *file, const character *format)                                          \
  DEFINE_DIALECTS(s##name, .text = text, const character *text, const character *format)
