/* What the platform says about itself and the app. All but one of the answers are the same on every target. */
#include "ne_io/ne_io.h"
#include "ne_time/ne_time.h"
#include "portable/entry.h"
#include "program.h"

static ne_core_bool yes(uint64_t *result) {
  succeed(result);
  return NE_CORE_TRUE;
}
ENTRY(ne_core_supported, yes);
ENTRY(ne_io_supported, yes);
ENTRY(ne_time_supported, yes);
ENTRY(ne_filesystem_supported, yes);
ENTRY(ne_system_supported, yes);

#pragma weak __ne_os_true_name
static ne_core_bool is_case_sensitive(uint64_t *result) { return yes(result) && !__ne_os_true_name; }
ENTRY(ne_filesystem_is_case_sensitive, is_case_sensitive);

/* Names are aligned as well as padded, since programs compare them as one 64-bit number. */
static const char *get_platform_name(uint64_t *result) {
  static _Alignas(8) const char name[16] = "ne-cloud";
  succeed(result);
  return name;
}
ENTRY(ne_core_get_platform_name, get_platform_name);

static const char *get_scheme(uint64_t *result) {
  static _Alignas(8) const char name[8] = "Posix";
  succeed(result);
  return name;
}
ENTRY(ne_filesystem_get_scheme, get_scheme);

static const char *get_application_guid(uint64_t *result) {
  succeed(result);
  return __ne_app.hash;
}
ENTRY(ne_core_get_application_guid, get_application_guid);
