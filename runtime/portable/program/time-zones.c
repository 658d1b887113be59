/* Reads a time zone file. Linking this file is what opens the sandbox to the system's own. */
#include "portable/filesystem/access.h"
#include "program.h"
#include "text.h"

/* Weak, since a program that only tells the time needs no folders of its own. */
#pragma weak __ne_reach_existing
#pragma weak __ne_os_local_zone

enum { LARGEST_ZONE = 1 << 20, LARGEST_KEPT_ZONE = LOCAL_ZONE_CAPACITY };

/* The machine's zone and the one in TZ, for a program that may not open them later. */
static struct KeptZone {
  char path[PATH_CAPACITY];
  uint8_t bytes[LARGEST_KEPT_ZONE];
  int64_t size;
} kept[2];

static bool is_public(const Place *place) {
  return path_below(place->path, NE_SYSTEM_ZONE_FOLDER) || text_equal(place->path, NE_SYSTEM_LOCAL_ZONE);
}

static void keep(struct KeptZone *zone, const char *folder, const char *name) {
  Place place;
  if (!text_append(zone->path, folder) || !text_append(zone->path, name)) return;
  if (__ne_resolve("/", zone->path, RESOLVE_FOLLOW, &place) < 0 || !is_public(&place)) return;
  int32_t file = __ne_os_open(place.path, OPEN_READ, 0);
  if (file < 0) return;
  int64_t size = __ne_os_read(file, zone->bytes, LARGEST_KEPT_ZONE, 0);
  zone->size = size < LARGEST_KEPT_ZONE ? size : 0;
  __ne_os_close(file);
}

void __ne_keep_time_zones(void) {
  keep(&kept[0], "", NE_SYSTEM_LOCAL_ZONE);
  const char *name = __ne_variable("TZ");
  if (name) name += *name == ':';
  if (name) keep(&kept[1], *name == '/' ? "" : NE_SYSTEM_ZONE_FOLDER "/", name);
}

static uint8_t *copy_kept(const char *path, uint64_t *size) {
  if (__ne_os_local_zone && !kept->size && text_equal(path, NE_SYSTEM_LOCAL_ZONE)) {
    text_copy(kept->path, NE_SYSTEM_LOCAL_ZONE);
    kept->size = __ne_os_local_zone(kept->bytes);
  }
  for (struct KeptZone *zone = kept; zone < kept + 2; zone++) {
    if (zone->size <= 0 || !text_equal(zone->path, path)) continue;
    uint8_t *bytes = ne_core_allocate(NULL, *size = (uint64_t)zone->size);
    return bytes ? __builtin_memcpy(bytes, zone->bytes, *size) : NULL;
  }
  return NULL;
}

static int32_t open_zone(const char *path) {
  Place place;
  if (!__ne_reach_existing || __ne_reach_existing(path, ACCESS_READ, RESOLVE_FOLLOW, &place) < 0) {
    int32_t outcome = __ne_resolve("/", path, RESOLVE_FOLLOW, &place);
    if (!is_public(&place) && !__ne_has_all_files()) return -EDENIED;
    if (outcome < 0) return outcome;
  }
  return place.type == ne_filesystem_entry_type_regular ? __ne_os_open(place.path, OPEN_READ, 0) : -ENOENT;
}

static uint8_t *read_time_zone(uint64_t *result, const char *path, uint64_t *size) {
  if (!require(result, path && size)) return NULL;
  uint8_t *copy = copy_kept(path, size);
  if (copy && __ne_report_path(result, 0)) return copy;
  int32_t file = open_zone(path);
  if (!__ne_report_path(result, file)) return NULL;
  ne_system_status status;
  int64_t outcome = __ne_os_file_status(file, &status);
  uint8_t *bytes = outcome == 0 && status.size <= LARGEST_ZONE ? ne_core_allocate(NULL, status.size + 1) : NULL;
  if (outcome == 0) outcome = bytes ? __ne_os_read(file, bytes, status.size, 0) : -ENOMEM;
  __ne_os_close(file);
  *size = (uint64_t)outcome;
  if (__ne_report_path(result, outcome)) return bytes;
  ne_core_free(NULL, bytes);
  return NULL;
}
ENTRY(ne_system_read_time_zone, read_time_zone);
