/* dynamic_cast for the Itanium C++ ABI. */
#include "portable/cxx/type-info.h"
#include "text.h"

typedef struct {
  TypeInfo self;
  const TypeInfo *base;
} SingleBaseClass;

typedef struct {
  TypeInfo self;
  uint32_t flags, base_count;
  struct {
    const TypeInfo *type;
    /* Above the flags: the base's offset or, for a virtual base, where in the vtable that is kept. */
    int64_t offset_and_flags;
  } bases[];
} GeneralClass;

enum { VIRTUAL = 1, PUBLIC = 2, OFFSET_SHIFT = 8 };

/* The objects of the wanted type that meet some condition. A virtual base may be met along several paths. */
typedef struct {
  char *address;
  bool is_ambiguous, is_public;
} Match;

typedef struct {
  const char *source;
  const TypeInfo *source_type, *wanted_type;
  /* Those that contain the source, and all of them. */
  Match enclosing, anywhere;
  bool source_is_public;
} Search;

static void note(Match *match, char *address, bool is_public) {
  match->is_ambiguous |= match->address && match->address != address;
  match->is_public |= is_public;
  match->address = address;
}

/* A plug-in may have its own copy of a type_info. Names in two files' unnamed namespaces are alike, but their types are not. */
static bool is_same(const TypeInfo *a, const TypeInfo *b) {
  if (a == b) return true;
  if (*a->name == '*' || !text_equal(a->name, b->name)) return false;
  for (const char *at = a->name; *at; at++)
    if (at[0] == '_' && at[1] == '_' && at[2] == 'N' && at[3] == '_') return false;
  return true;
}

/* `wanted` is the object of the wanted type that the walk is inside, if any. */
static void walk(Search *search, const TypeInfo *type, char *object, bool public_in_whole, char *wanted,
                 bool public_in_wanted) {
  if (is_same(type, search->wanted_type)) {
    note(&search->anywhere, object, public_in_whole);
    wanted = object;
    public_in_wanted = true;
  }
  if (object == search->source && is_same(type, search->source_type)) {
    search->source_is_public |= public_in_whole;
    if (wanted) note(&search->enclosing, wanted, public_in_wanted);
  }
  if (type->vtable == single_base_class_vtable.functions) {
    walk(search, ((const SingleBaseClass *)type)->base, object, public_in_whole, wanted, public_in_wanted);
  } else if (type->vtable == general_class_vtable.functions) {
    const GeneralClass *class = (const GeneralClass *)type;
    for (uint32_t i = 0; i < class->base_count; i++) {
      int64_t flags = class->bases[i].offset_and_flags, offset = flags >> OFFSET_SHIFT;
      if (flags & VIRTUAL) offset = *(const int64_t *)(*(char **)object + offset);
      bool is_public = flags & PUBLIC;
      walk(search, class->bases[i].type, object + offset, public_in_whole && is_public, wanted,
           public_in_wanted && is_public);
    }
  }
}

static bool is_usable(const Match *match) { return match->is_public && !match->is_ambiguous; }

/* A `hint` of 0 or more is the offset of the source's type in the wanted one, where it is the one public such base. */
OVERRIDABLE void *__dynamic_cast(char *source, const TypeInfo *source_type, const TypeInfo *wanted_type, int64_t hint) {
  const Vtable *vtable = (const Vtable *)(*(char **)source - offsetof(Vtable, functions));
  char *whole = source + vtable->offset_to_top;
  if (vtable->type == wanted_type && hint >= 0 && whole + hint == source) return whole;

  Search search = {.source = source, .source_type = source_type, .wanted_type = wanted_type};
  walk(&search, vtable->type, whole, true, NULL, false);
  if (is_usable(&search.enclosing)) return search.enclosing.address;
  return search.source_is_public && is_usable(&search.anywhere) ? search.anywhere.address : NULL;
}
