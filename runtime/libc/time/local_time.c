/* Chooses the zone that TZ names, and converts to and from its time. */
#include "zones.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "lock.h"
#include "ne_system/ne_system.h"
#include "system_calls.h"

weak char *tzname[2] = {"GMT", "GMT"};
weak long timezone;
weak int daylight;
weak_alias(tzname, __tzname);
weak_alias(timezone, __timezone);
weak_alias(daylight, __daylight);

/* The zone is `file` while there are bytes, and otherwise `rule`. */
static unsigned char *bytes;
static struct zone_file file;
static struct zone_rule rule;
static const char *chosen_name;
static volatile int lock;

static bool load_file(const char *name) {
  const char *folder = getenv("TZDIR");
  if (!folder || !*folder) folder = NE_SYSTEM_ZONE_FOLDER;
  char path[PATH_MAX];
  if (strlen(folder) + 1 + strlen(name) >= sizeof path) return false;
  strcpy(*name == '/' ? path : stpcpy(stpcpy(path, folder), "/"), name);
  uint64_t size;
  bytes = ne_system_read_time_zone(0, path, &size);
  if (bytes && __parse_zone_file(bytes, size, &file)) return true;
  ne_core_free(0, bytes);
  return bytes = 0;
}

static bool means_utc(const char *name) {
  if (!strncmp(name, "Etc/", 4)) name += 4;
  return !strcmp(name, "UTC") || !strcmp(name, "GMT");
}

/* A name that is in no database means UTC, as in glibc. When it is the database that is missing, the user is told. */
static void warn_if_out_of_reach(const char *name) {
  int error = ne_system_get_error_number(0);
  uint64_t size;
  void *sample = ne_system_read_time_zone(0, NE_SYSTEM_ZONE_FOLDER "/UTC", &size);
  ne_core_free(0, sample);
  if (sample && error != EACCES) return;
  const char *parts[] = {"ne: cannot read the time zone ", name,
                         ", so times are in UTC. Give the program " NE_SYSTEM_ZONE_FOLDER
                         ", or set TZ to a rule such as CET-1CEST,M3.5.0,M10.5.0/3\n"};
  for (int i = 0; i < 3; i++) __do_write(2, parts[i], strlen(parts[i]));
}

static void choose(const char *name) {
  ne_core_free(0, bytes);
  bytes = 0;
  if (*name && load_file(name)) return __describe_zone_file(&file);
  if (!*name || !strcmp(name, NE_SYSTEM_LOCAL_ZONE)) {
    __parse_zone_rule("UTC0", &rule);
  } else if (means_utc(name)) {
    __parse_zone_rule(strchr(name, 'G') ? "GMT0" : "UTC0", &rule);
  } else if (!__parse_zone_rule(name, &rule)) {
    warn_if_out_of_reach(name);
  }
  describe_rule(&rule);
}

static void follow_environment(void) {
  LOCKED(lock);
  const char *name = getenv("TZ");
  /* For a Wasm host to name the machine's zone, when it does not show /etc. */
  if (!name) name = getenv("NE_LOCAL_ZONE");
  if (!name) name = NE_SYSTEM_LOCAL_ZONE;
  name += *name == ':';
  if (chosen_name && !strcmp(name, chosen_name)) return;
  choose(chosen_name = __lasting_name(name, strlen(name)));
}
weak_alias(follow_environment, tzset);

static struct period period_at(time_t moment) {
  if (bytes) return __period_by_file(&file, moment);
  describe_rule(&rule);
  return __period_by_rule(&rule, moment);
}

static long leap_seconds(time_t moment) { return bytes ? __leap_seconds(&file, moment) : 0; }

static struct tm *to_local(time_t moment, struct tm *out) {
  struct period period = period_at(moment);
  long leaps = leap_seconds(moment), local;
  if (__builtin_add_overflow(moment, period.offset - leaps, &local) || __secs_to_tm(local, out)) {
    errno = EOVERFLOW;
    return 0;
  }
  out->tm_sec += leaps > leap_seconds(moment - 1);
  out->tm_isdst = period.is_summer;
  out->tm_gmtoff = period.offset;
  out->tm_zone = period.name;
  return out;
}

/* As in glibc, this one does not look at TZ again. */
weak struct tm *localtime_r(const time_t *restrict moment, struct tm *restrict out) {
  LOCKED(lock);
  if (!chosen_name) follow_environment();
  return to_local(*moment, out);
}

weak struct tm *localtime(const time_t *moment) {
  LOCKED(lock);
  follow_environment();
  return to_local(*moment, &__shared_time);
}

/* The moment at which clocks would show `local`, if they were set as they are at `moment`. */
static time_t by_clocks_at(time_t moment, long local) { return local - period_at(moment).offset + leap_seconds(moment); }

/* `summer` is as tm_isdst. */
static time_t find_moment(long local, time_t guess, int summer) {
  for (int tries = 0; tries < 4; tries++) {
    time_t next = by_clocks_at(guess, local);
    if (next == guess) break;
    /* The clocks skipped this time, and it is read as if they had not yet, unless the caller says otherwise. */
    if (by_clocks_at(next, local) == guess) {
      bool is_summer = period_at(guess).is_summer;
      if (summer < 0) return is_summer || !period_at(next).is_summer ? guess : next;
      return is_summer != (summer > 0) ? guess : next;
    }
    guess = next;
  }
  return guess;
}

/* The caller says that it is summer time when it is not, or the reverse. That means the offset of the nearest such
 * period. As in glibc, it is sought a little less than a week at a time, for about seven years each way. */
static time_t in_other_season(time_t moment, long local, bool is_summer) {
  enum { STEP = 601200, STEPS = 381 };
  for (long distance = STEP; distance <= (long)STEPS * STEP; distance += STEP)
    for (time_t near = moment - distance; near <= moment + distance; near += 2 * distance)
      if (period_at(near).is_summer == is_summer) return by_clocks_at(near, local);
  return moment + (is_summer ? -HOUR : HOUR);
}

weak time_t mktime(struct tm *time) {
  /* Of a time that comes twice, glibc gives the one whose offset its last answer had. */
  static long last_offset;
  LOCKED(lock);
  follow_environment();
  /* Seconds out of range are time that passes, whatever the clocks do meanwhile. */
  int second = time->tm_sec < 0 ? 0 : time->tm_sec > 59 ? 59 : time->tm_sec;
  long extra = (long)time->tm_sec - second, local = __tm_to_secs(time) - extra;
  time_t moment = find_moment(local, local - last_offset, time->tm_isdst);
  bool is_skipped = by_clocks_at(moment, local) != moment;
  if (time->tm_isdst >= 0) {
    bool is_as_told = period_at(moment).is_summer == (time->tm_isdst > 0);
    /* With the same season on both sides of the gap, glibc finds no answer. */
    if (is_skipped && is_as_told) return errno = EOVERFLOW, -1;
    if (!is_skipped && !is_as_told) moment = in_other_season(moment, local, time->tm_isdst > 0);
  }
  struct tm result;
  if (!to_local(moment + extra, &result)) return -1;
  last_offset = local - moment;
  *time = result;
  return moment + extra;
}
weak_alias(mktime, timelocal);
