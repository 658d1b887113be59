/* musl derives the other atomic operations from these. */
#define a_cas(place, expected, value) __sync_val_compare_and_swap(place, expected, value)
#define a_cas_p(place, expected, value) __sync_val_compare_and_swap((void *volatile *)(place), expected, value)
#define a_barrier() __sync_synchronize()
#define a_crash() __builtin_trap()
#define a_ctz_32(x) __builtin_ctz(x)
#define a_ctz_64(x) __builtin_ctzll(x)
#define a_clz_32(x) __builtin_clz(x)
#define a_clz_64(x) __builtin_clzll(x)
