import type { SourceEdit } from '../source-edit.ts';

/** Authors compile against glibc's headers, so where its layouts and constants differ from musl's, they win. */
const BINARY_INTERFACE: SourceEdit[] = [
  { file: 'src/fcntl/fcntl.c', find: /$/, replace: '\n#undef fcntl64\nweak_alias(fcntl, fcntl64);\n' },
  { file: 'include/sys/ioctl.h', find: 'ioctl (int, int,', replace: 'ioctl (int, unsigned long,' },
  { file: 'src/misc/ioctl.c', find: /int ioctl\(int fd, int req,/, replace: 'int ioctl(int fd, unsigned long req,' },
  // A program may assign to stdout.
  { file: 'include/stdio.h', find: 'FILE *const', replace: 'FILE *' },
  { file: 'src/include/stdio.h', find: /#define std\w+ .*/g, replace: '' },
  ...['stdin', 'stdout', 'stderr'].map((name) => ({ file: `src/stdio/${name}.c`, find: '*const', replace: '*' })),
  { file: 'include/stdio.h', find: 'BUFSIZ 1024', replace: 'BUFSIZ 4096' },

  // A character of UTF-8 may have six bytes.
  { file: 'include/limits.h', find: 'MB_LEN_MAX 4', replace: 'MB_LEN_MAX 6' },
  // FTW_F is 0, and the other kinds follow.
  { file: 'include/ftw.h', find: /(#define FTW_(?:F|D|DNR|NS|SL|DP|SLN) +)(\d)/g, replace: '$1($2 - 1)' },
  // The macros isalpha_l and its kin read these three tables.
  {
    file: 'src/internal/libc.h',
    find: '*cat[6];',
    replace: '*cat[13];\nconst unsigned short *classes;\nconst int *lower, *upper;',
  },
  { file: 'src/signal/sigrtmin.c', find: '35', replace: '34' },
  ...['sigaddset', 'sigdelset'].map((name) => ({ file: `src/signal/${name}.c`, find: '32U < 3', replace: '32U < 2' })),
  { file: 'src/signal/sigfillset.c', find: '0xfffffffc7', replace: '0xfffffffe7' },

  // Flags that musl would ignore.
  {
    file: 'src/misc/nftw.c',
    find: 'if (fd_limit <= 0) return 0;',
    replace:
      'if (flags & ~(FTW_PHYS|FTW_MOUNT|FTW_DEPTH)) { errno = EINVAL; return -1; }\nif (fd_limit < 1) fd_limit = 1;',
  },
];

/** Of musl's printf, the port keeps only what writes a float. */
const PRINTF: SourceEdit[] = [
  { find: 'static int fmt_fp', replace: 'hidden int __print_float' },
  { find: /^static int getint[\s\S]*/m, replace: '' },
  // %a: a subnormal number starts with 0, and a 53-bit significand is rounded at 12 digits too.
  {
    find: 'long double round = 8.0;',
    replace: '$&\nif (y && e2 < -1022) { for (; e2 < -1022; e2++) y /= 2; }',
  },
  { find: /if \(p<0 \|\| p>=LDBL_MANT_DIG.*\n.*/, replace: 're = p < 0 || p > 12 ? 0 : 13 - p;' },
  { find: 'round *= 1<<(LDBL_MANT_DIG%4);', replace: 'round = 1;' },
].map((edit) => ({ file: 'src/stdio/vfprintf.c', ...edit }));

/** What ordinary programs can see, and print. */
const BEHAVIOUR: SourceEdit[] = [
  ...['gmtime_r', 'timegm'].map((name) => ({ file: `src/time/${name}.c`, find: '__utc', replace: '"GMT"' })),
  ...['__toread', '__towrite'].map((name) => ({
    file: `src/stdio/${name}.c`,
    find: 'f->flags |= F_ERR;',
    replace: '$& errno = EBADF;',
  })),
  // fflush(stdin) loses no input, and setvbuf() after a write no output.
  {
    file: 'src/stdio/fflush.c',
    find: 'if (f->rpos != f->rend) f->seek(f, f->rpos-f->rend, SEEK_CUR);',
    replace: 'if (f->rpos != f->rend && f->seek(f, f->rpos-f->rend, SEEK_CUR) < 0) return 0;',
  },
  { file: 'src/stdio/setvbuf.c', find: 'f->lbf = EOF;', replace: 'if (f->wend) fflush(f);\n$&' },
  // Standard output that is reopened on a file is no longer flushed line by line.
  { file: 'src/stdio/freopen.c', find: 'f->read = f2->read;', replace: '$& f->lbf = f2->lbf; f->mode = 0;' },
  // ftell() on a file opened with "a" gives its size.
  {
    file: 'src/stdio/fopen.c',
    find: 'f = __fdopen(fd, mode);',
    replace: 'if ((flags & (O_APPEND|O_RDWR)) == O_APPEND) __syscall(SYS_lseek, fd, 0, SEEK_END);\n$&',
  },
  // A byte that starts no character is an error of the stream, and stays there.
  { file: 'src/stdio/fgetwc.c', find: /if \(!first\) (\{[^}]*ungetc)/, replace: '$1' },
  // Wide characters are compared, since their difference may overflow.
  ...['wcscmp', 'wcsncmp', 'wmemcmp'].map((name) => ({
    file: `src/string/${name}.c`,
    find: /\*l ?- ?\*r/,
    replace: '(*l > *r) - (*l < *r)',
  })),
];

export const GLIBC_EDITS: SourceEdit[] = [...BINARY_INTERFACE, ...PRINTF, ...BEHAVIOUR];
