/* ne_time: clocks. */
#ifndef NE_TIME_H
#define NE_TIME_H

#include "../ne_core/ne_core.h"

NE_CORE_API ne_core_bool (*ne_time_supported)(uint64_t *result);

/* Nanoseconds since the start of 1970, UTC. It jumps when the machine's clock is set. */
NE_CORE_API uint64_t (*ne_time_system)(uint64_t *result);

/* Nanoseconds since some fixed moment. It never decreases. */
NE_CORE_API uint64_t (*ne_time_high_frequency_monotonic)(uint64_t *result);

#endif
