/**
 * Which of musl's files are compiled. One is left out when the port or the runtime has its own, or when it could only
 * be silently wrong here: a program that uses it then fails to link, by name.
 */

/** Folders compiled but for the files named. */
const ALL_BUT: Record<string, string> = {
  complex: '',
  conf: 'sysconf',
  crypt: 'crypt_r',
  dirent: '',
  env: '__init_tls __libc_start_main __reset_tls __stack_chk_fail',
  fcntl: '',
  internal: 'defsysinfo floatscan intscan shgetc vdso version',
  legacy: 'cuserid daemon ftw getloadavg getpass getusershell utmpx valloc',
  locale: `catclose catgets catopen duplocale freelocale iconv iconv_close langinfo locale_map
    newlocale setlocale strtod_l`,
  math: `__cosl __invtrigl __math_invalidl __polevll __rem_pio2l __sinl __tanl copysign copysignf fabs fabsf fmaf
    sqrt sqrtf sqrt_data`,
  misc: 'basename fmtmsg forkpty getauxval getopt getopt_long initgroups realpath setrlimit wordexp',
  mman: 'shm_open',
  prng: 'rand rand_r random',
  search: '',
  select: 'select',
  signal: `getitimer raise restore setitimer sigaction sigaltstack siginterrupt siglongjmp signal sigqueue sigsetjmp
    sigsetjmp_tail sigsuspend sigtimedwait sigwait`,
  stat: 'fchmodat',
  stdio: `__fclose_ca __fopen_rb_ca
    __lockfile __stdio_read __stdio_write __stdout_write flockfile fputwc fputws ftrylockfile funlockfile pclose
    popen tempnam tmpfile tmpnam
    fscanf fwscanf scanf sscanf swscanf vfscanf vfwprintf vfwscanf vscanf vsnprintf vsprintf vsscanf vswprintf vswscanf
    vwscanf wscanf`,
  stdlib: 'atoi atol atoll qsort qsort_nr strtod strtol wcstod wcstol',
  string: `bcmp bzero memchr memcmp memcpy memmove memset strerror_r strlen strsignal wcscasecmp
    wcscasecmp_l wcslen wcsncasecmp wcsncasecmp_l`,
  temp: '__randname',
  termios: '',
  time: `__tz asctime asctime_r getdate gmtime localtime localtime_r mktime strftime strptime timer_create timer_delete
    timer_getoverrun timer_gettime timer_settime wcsftime`,
  unistd: 'alarm faccessat pause setxid ualarm',
};

/** Folders of which only the files named are compiled. */
const ONLY: Record<string, string> = {
  ctype: `__ctype_b_loc isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper
    iswdigit iswxdigit isxdigit toascii tolower toupper wcswidth`,
  exit: 'at_quick_exit quick_exit',
  linux: `chroot copy_file_range fallocate flock getdents getrandom gettid inotify memfd_create ppoll
    prctl prlimit settimeofday signalfd syncfs sysinfo timerfd utimes wait3 wait4 xattr`,
  multibyte: 'c32rtomb mblen mbrlen mbstowcs wcstombs wctomb',
  network: `dn_expand dns_parse freeaddrinfo getaddrinfo gethostbyaddr gethostbyaddr_r gethostbyname gethostbyname2
    gethostbyname2_r gethostbyname_r getnameinfo getservbyname getservbyname_r getservbyport getservbyport_r h_errno
    herror hstrerror htonl htons if_indextoname if_nametoindex in6addr_any in6addr_loopback inet_addr inet_aton
    inet_legacy inet_ntoa inet_ntop inet_pton lookup_ipliteral lookup_name lookup_serv ntohl ntohs proto recv
    res_mkquery res_msend res_send resolvconf send socketpair`,
  process: `execl execle execlp execv execve fexecve posix_spawn_file_actions_addclose posix_spawn_file_actions_adddup2
    posix_spawn_file_actions_addopen posix_spawn_file_actions_destroy posix_spawn_file_actions_init
    posix_spawnattr_destroy posix_spawnattr_init posix_spawnattr_setflags posix_spawnattr_setpgroup
    posix_spawnattr_setsigdefault posix_spawnattr_setsigmask wait waitid waitpid`,
  sched: `affinity sched_cpucount sched_get_priority_max sched_getcpu sched_getparam sched_getscheduler
    sched_setscheduler sched_yield`,
  thread: `default_attr pthread_attr_destroy pthread_attr_get pthread_attr_init pthread_attr_setdetachstate
    pthread_attr_setguardsize pthread_attr_setinheritsched pthread_attr_setschedparam pthread_attr_setschedpolicy
    pthread_attr_setscope pthread_attr_setstack pthread_attr_setstacksize pthread_barrierattr_destroy
    pthread_barrierattr_init pthread_condattr_destroy pthread_condattr_init pthread_condattr_setclock
    pthread_condattr_setpshared pthread_equal pthread_mutexattr_destroy pthread_mutexattr_init
    pthread_mutexattr_setpshared pthread_mutexattr_settype pthread_rwlockattr_destroy pthread_rwlockattr_init
    pthread_rwlockattr_setpshared pthread_barrierattr_setpshared pthread_self thrd_sleep thrd_yield`,
};

/** `path` is relative to musl's src/. Deeper folders hold code for one CPU, and never count. */
export function isCompiled(path: string): boolean {
  const [, folder, name] = /^([^/]+)\/([^/]+)\.c$/.exec(path) ?? [];
  if (folder === undefined || name === undefined) return false;
  const isIn = (names: string): boolean => names.split(/\s+/).includes(name);
  const leftOut = ALL_BUT[folder];
  return leftOut === undefined ? isIn(ONLY[folder] ?? '') : !isIn(leftOut);
}
