/* ne_io: the standard streams. Each may be asked for again and again, and freeing one leaves the others open. */
#ifndef NE_IO_H
#define NE_IO_H

#include "../ne_core/ne_core.h"

NE_CORE_API ne_core_bool (*ne_io_supported)(uint64_t *result);

/* Offers read and free. */
NE_CORE_API void (*ne_io_get_input)(uint64_t *result, ne_core_stream *stream_out);

/* Both offer write, flush and free. */
NE_CORE_API void (*ne_io_get_output)(uint64_t *result, ne_core_stream *stream_out);
NE_CORE_API void (*ne_io_get_error)(uint64_t *result, ne_core_stream *stream_out);

#endif
