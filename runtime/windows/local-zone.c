/* The machine's time zone as a TZif file, made from the rule that Windows has for each year. */
#include "text.h"
#include "windows/system.h"

/* The nth such weekday of a month, where 5 is the last. A month of 0 means that the clocks do not change. */
typedef struct {
  uint16_t year, month, weekday, nth, hour, minute, second, millisecond;
} Date;

/* In minutes west. */
typedef struct {
  int32_t bias;
  struct {
    Wide name[32];
    Date start;
    int32_t bias;
  } seasons[2];
} Rule;

KERNEL32(Bool, GetTimeZoneInformationForYear, uint16_t year, void *zone, Rule *rule);

/* Windows knows of no changes of rule outside the inner two years. */
enum { FIRST_YEAR = 1970, FIRST_KNOWN = 2000, LAST_KNOWN = 2040, LAST_YEAR = 2400 };
enum { MOST_CHANGES = 3 * (LAST_YEAR - FIRST_YEAR + 1), MOST_PERIODS = 32, NAME_SIZE = 6, DAY = 86400 };

typedef struct {
  uint32_t change_count, period_count;
  int64_t times[MOST_CHANGES];
  uint8_t period_from[MOST_CHANGES];
  struct Period {
    int32_t offset;
    bool is_summer;
  } periods[MOST_PERIODS];
} Zone;

static int64_t days_before(int32_t year, int32_t month) {
  if (month <= 2) year--, month += 12;
  return 365 * year + year / 4 - year / 100 + year / 400 + (153 * (month - 3) + 2) / 5 - 719468;
}

static int32_t offset_of(const Rule *rule, bool is_summer) {
  return -60 * (rule->bias + (rule->seasons[0].start.month ? rule->seasons[is_summer].bias : 0));
}

static int64_t start_of(const Rule *rule, bool is_summer, int32_t year) {
  const Date *date = &rule->seasons[is_summer].start;
  int64_t day = days_before(year, date->month);
  day += (date->weekday + 10 - day % 7) % 7 + 7 * (date->nth - 1);
  if (day >= days_before(year, date->month + 1)) day -= 7;
  /* Midnight is written as 23:59:59.999. */
  int32_t time = date->hour * 3600 + date->minute * 60 + date->second + (date->millisecond > 0);
  return day * DAY + time - offset_of(rule, !is_summer);
}

static void add_change(Zone *zone, int64_t time, const Rule *rule, bool is_summer) {
  struct Period period = {offset_of(rule, is_summer), is_summer};
  uint32_t index = 0;
  for (; index < zone->period_count; index++) {
    if (zone->periods[index].offset == period.offset && zone->periods[index].is_summer == is_summer) break;
  }
  if (index == MOST_PERIODS) return;
  if (index == zone->period_count) zone->periods[zone->period_count++] = period;
  while (zone->change_count && zone->times[zone->change_count - 1] >= time) zone->change_count--;
  if (zone->change_count && zone->period_from[zone->change_count - 1] == index) return;
  zone->times[zone->change_count] = time;
  zone->period_from[zone->change_count++] = (uint8_t)index;
}

static void add_year(Zone *zone, const Rule *rule, int32_t year) {
  bool has_seasons = rule->seasons[0].start.month;
  bool starts_in_summer = has_seasons && start_of(rule, false, year) < start_of(rule, true, year);
  add_change(zone, days_before(year, 1) * DAY - offset_of(rule, starts_in_summer), rule, starts_in_summer);
  if (!has_seasons) return;
  add_change(zone, start_of(rule, !starts_in_summer, year), rule, !starts_in_summer);
  add_change(zone, start_of(rule, starts_in_summer, year), rule, starts_in_summer);
}

static __attribute__((noinline)) uint8_t *put(uint8_t *to, int64_t number, uint32_t size) {
  while (size--) *to++ = (uint8_t)(size < 8 ? number >> 8 * size : 0);
  return to;
}

/* Windows has only long names, in the user's language, so a period is named by its offset, such as +0530. */
static void put_name(char *name, int32_t offset) {
  int32_t minutes = (offset < 0 ? -offset : offset) / 60;
  text_from_number(name, (uint64_t)(10000 + minutes / 60 * 100 + minutes % 60), 10);
  *name = offset < 0 ? '-' : '+';
  if (minutes % 60 == 0) name[3] = 0;
  if (!offset) text_copy(name, "UTC");
}

static uint8_t *put_tables(uint8_t *to, const Zone *zone, uint32_t change_count) {
  to = put((uint8_t *)text_copy((char *)to, "TZif2"), 0, 27);
  to = put(put(put(to, change_count, 4), zone->period_count, 4), zone->period_count * NAME_SIZE, 4);
  for (uint32_t i = 0; i < change_count; i++) to = put(to, zone->times[i], 8);
  for (uint32_t i = 0; i < change_count; i++) to = put(to, zone->period_from[i], 1);
  for (uint32_t i = 0; i < zone->period_count; i++) {
    to = put(put(put(to, zone->periods[i].offset, 4), zone->periods[i].is_summer, 1), i * NAME_SIZE, 1);
  }
  for (uint32_t i = 0; i < zone->period_count; i++, to += NAME_SIZE) put_name((char *)to, zone->periods[i].offset);
  return to;
}

_Static_assert(2 * (44 + MOST_PERIODS * (6 + NAME_SIZE)) + 9 * MOST_CHANGES <= LOCAL_ZONE_CAPACITY, "");

int64_t __ne_os_local_zone(uint8_t *bytes) {
  Zone zone;
  Rule rule;
  zone.change_count = zone.period_count = 0;
  for (int32_t year = FIRST_YEAR; year <= LAST_YEAR; year++) {
    bool is_news = year == FIRST_YEAR || (year > FIRST_KNOWN && year <= LAST_KNOWN);
    uint16_t known = year < FIRST_KNOWN ? FIRST_KNOWN : (uint16_t)year;
    if (is_news && !GetTimeZoneInformationForYear(known, NULL, &rule)) return -ENOENT;
    add_year(&zone, &rule, year);
  }
  /* The format has its tables twice, of which only the second have 64-bit times. */
  return put_tables(put_tables(bytes, &zone, 0), &zone, zone.change_count) - bytes;
}
