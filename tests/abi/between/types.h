/* What the C and Rust modules pass to each other. Each compiler has its own spelling of these in bitcode. */
#include <stdint.h>

typedef struct { int64_t count; double weight; } mixed;
typedef struct { double x, y; } point;
typedef struct { float x, y; } floats;
typedef struct { int32_t n; } small;

typedef __int128 wide_function(int32_t, __int128, int32_t);
typedef floats struct_function(mixed, point, floats);
typedef int64_t late_function(int64_t, int64_t, int64_t, int64_t, int64_t, int64_t, small, int64_t);
