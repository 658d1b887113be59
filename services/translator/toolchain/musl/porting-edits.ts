import type { SourceEdit } from '../source-edit.ts';

/** What runtime/libc/threads/inner_locks.c defines, in a program that can start a thread. */
const STREAM_LOCKS = `
weak int __lockfile(FILE *), __locking_getc(FILE *), __locking_putc(int, FILE *);
weak void __unlockfile(FILE *), __lockfile_at_exit(FILE *);
#define FFINALLOCK(f) (__lockfile ? __lockfile_at_exit(f) : (void)0)
#define FLOCK(f) int __need_unlock = __lockfile && __lockfile(f)
`;

/** Threads are the port's own. musl needs only to take its locks, and to find a few of a thread's fields. */
const THREADS: SourceEdit[] = [
  { file: 'src/internal/syscall.h', find: '(__syscall_cp)(', replace: '__dispatch(' },
  { file: 'src/internal/stdio_impl.h', find: /#define FFINALLOCK.*\n#define FLOCK.*\n/, replace: '' },
  { file: 'src/internal/stdio_impl.h', find: /hidden int __lockfile.*\n.*\n/, replace: STREAM_LOCKS },
  ...Object.entries({ getc: 'f', putc: 'c, f' }).map(([name, values]) => ({
    file: `src/stdio/${name}.h`,
    find: /^[\s\S]*$/,
    replace: `#include "stdio_impl.h"
#define do_${name}(${values}) (__lockfile ? __locking_${name}(${values}) : ${name}_unlocked(${values}))\n`,
  })),
  ...['stdin', 'stdout', 'stderr'].map((name) => ({ file: `src/stdio/${name}.c`, find: '.lock = -1,', replace: '' })),
  ...['__fdopen', 'fmemopen', 'open_memstream', 'open_wmemstream'].map((name) => ({
    file: `src/stdio/${name}.c`,
    find: /if \(!libc\.threaded\).*/,
    replace: '',
  })),
  {
    file: 'src/internal/pthread_impl.h',
    find: /^struct pthread \{[\s\S]*?^\};/m,
    replace: 'struct pthread { int tid, h_errno_val; volatile int canceldisable; void *stack; locale_t locale; };',
  },
  // glibc's sizes.
  { file: 'src/internal/pthread_impl.h', find: 'STACK_SIZE 131072', replace: 'STACK_SIZE (8 << 20)' },
  { file: 'src/internal/pthread_impl.h', find: 'GUARD_SIZE 8192', replace: 'GUARD_SIZE 4096' },
  { file: 'include/limits.h', find: 'PTHREAD_STACK_MIN 2048', replace: 'PTHREAD_STACK_MIN 16384' },
  { file: 'include/limits.h', find: 'PTHREAD_KEYS_MAX 128', replace: 'PTHREAD_KEYS_MAX 1024' },
  // PTHREAD_MUTEX_ADAPTIVE_NP.
  { file: 'src/thread/pthread_mutexattr_settype.c', find: '> 2', replace: '> 3' },
  { file: 'src/thread/pthread_attr_init.c', find: /__(acquire|release)_ptc\(\);/g, replace: '' },
  {
    file: 'src/include/errno.h',
    find: '(*___errno_location())',
    replace: '__errno_value\nextern hidden _Thread_local int errno;',
  },
];

/** What musl needs to run with no kernel and no assembly. */
export const PORTING_EDITS: SourceEdit[] = [
  ...THREADS,
  // A lookup cannot be cancelled, so it needs no handler to close its socket.
  { file: 'src/network/res_msend.c', find: /pthread_cleanup_push.*\n.*/, replace: '' },
  {
    file: 'src/network/res_msend.c',
    find: 'pthread_cleanup_pop(1);',
    replace: 'close(fd); pthread_setcancelstate(cs, 0);',
  },
  // A barrier that needs no assembly.
  {
    file: 'src/string/explicit_bzero.c',
    find: /__asm__.*;/,
    replace: 'static void *volatile escaped; escaped = d;',
  },
  // Both need a folder that the program may write to.
  { file: 'src/temp/mkostemps.c', find: 'int fd, retries', replace: '__redirect_template(template);\n$&' },
  { file: 'src/temp/mkdtemp.c', find: 'do {', replace: '__redirect_template(template);\n$&' },
  { file: 'src/temp/mktemp.c', find: 'do {', replace: '__redirect_template(template);\n$&' },
  { file: 'src/include/stdlib.h', find: '#endif', replace: 'hidden void __redirect_template(char *);\n$&' },
];
