import type { SourceEdit } from '../source-edit.ts';

/** What musl needs to run with one thread, no kernel and no assembly. */
export const PORTING_EDITS: SourceEdit[] = [
  // No call can be cancelled.
  { file: 'src/internal/syscall.h', find: '(__syscall_cp)(', replace: '__dispatch(' },
  // Nothing needs a lock, and errno is an ordinary variable.
  { file: 'src/internal/lock.h', find: /#define (\w+)\(x\).*/g, replace: '#define $1(x) ((void)0)' },
  { file: 'src/internal/stdio_impl.h', find: /#define (F\w*LOCK)\(f\).*/g, replace: '#define $1(f) ((void)0)' },
  { file: 'src/stdio/getc.h', find: /^[\s\S]*$/, replace: '#include "stdio_impl.h"\n#define do_getc getc_unlocked\n' },
  {
    file: 'src/stdio/putc.h',
    find: /^[\s\S]*$/,
    replace: '#include "stdio_impl.h"\n#define do_putc putc_unlocked\n',
  },
  { file: 'src/include/errno.h', find: '(*___errno_location())', replace: '__errno_value\nextern hidden int errno;' },
  { file: 'src/thread/pthread_attr_init.c', find: /__(acquire|release)_ptc\(\);/g, replace: '' },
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
