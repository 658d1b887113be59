/* musl's struct pthread is the start of the port's struct thread. */
extern hidden _Thread_local struct thread *__self;

static inline uintptr_t __get_tp(void) { return (uintptr_t)__self; }
