/* Reads clocks through the vDSO, the small library that the kernel maps into each process, to spare a system call. */
#include "linux/syscall.h"
#include "program.h"
#include "text.h"

typedef struct {
  uint8_t before[40];
  uint64_t sections_offset;
  uint8_t between[12];
  uint16_t section_count;
} ElfHeader;

typedef struct {
  uint32_t name, type;
  uint64_t flags, address, offset, size;
  uint32_t link, info;
  uint64_t alignment, entry_size;
} ElfSection;

typedef struct {
  uint32_t name;
  uint8_t info, other;
  uint16_t section;
  uint64_t value, size;
} ElfSymbol;

enum { AT_SYSINFO_EHDR = 33, SHT_DYNSYM = 11 };

typedef int (*GetTime)(int clock, Timespec *time);

static int ask_kernel(int clock, Timespec *time) { return (int)SYSCALL(SYS_clock_gettime, clock, time); }

/* The auxiliary vector follows the environment. */
static const char *find_vdso(void) {
  char **end = __ne_environment;
  while (*end) end++;
  for (const uint64_t *pair = (const uint64_t *)(end + 1); pair[0]; pair += 2) {
    if (pair[0] == AT_SYSINFO_EHDR) return (const char *)pair[1];
  }
  return NULL;
}

static GetTime find_get_time(void) {
  const char *image = find_vdso();
  if (!image) return ask_kernel;
  const ElfHeader *header = (const ElfHeader *)image;
  const ElfSection *sections = (const ElfSection *)(image + header->sections_offset);
  for (const ElfSection *table = sections; table < sections + header->section_count; table++) {
    if (table->type != SHT_DYNSYM) continue;
    const char *names = image + sections[table->link].offset;
    const ElfSymbol *symbols = (const ElfSymbol *)(image + table->offset);
    for (uint64_t i = 0; i < table->size / sizeof *symbols; i++) {
      if (text_equal(names + symbols[i].name, VDSO_CLOCK)) {
        return (GetTime)(image + symbols[i].value - table->address + table->offset);
      }
    }
  }
  return ask_kernel;
}

int32_t __ne_os_clock(int32_t clock, uint64_t *nanoseconds) {
  static GetTime get_time;
  if (!get_time) get_time = find_get_time();
  Timespec time;
  int outcome = get_time(clock, &time);
  if (outcome == 0) *nanoseconds = nanoseconds_from(time);
  return outcome;
}
