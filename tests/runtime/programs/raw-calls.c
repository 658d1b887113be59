/* Goes round the runtime, straight to the kernel, from the earliest constructor there can be, and prints what each call
 * gave: 0 or an error number. No upload can hold this code, so the test links it with the runtime by hand.
 *
 * It starts in the folder that permissions.c describes, with secret.txt open as descriptor 3. Its argument is a port on
 * loopback, where the test listens. UNCONFINED leaves the sandbox out, to show that the calls would work. IN_THREAD
 * makes them all from a second thread. */
#include "linux/socket.h"
#include "text.h"

enum {
  SYS_clone3 = 435,
  SYS_execve = BY_CPU(59, 221),
  SYS_truncate = BY_CPU(76, 45)
};
enum { PROT_EXEC = 4, AF_UNIX = 1, SIGCHLD = 17, F_DUPFD = 0, LOCK_SH = 1 };
enum { CLONE_THREAD = 0x10000, FUTEX_TRYLOCK_PI = 8, FUTEX_WAKE_PRIVATE = 129 };

static void show(const char *label, int64_t outcome) {
  char line[80], *end = text_copy(text_copy(line, label), "=");
  end = text_copy(text_from_number(end, outcome < 0 ? (uint64_t)-outcome : 0, 10), "\n");
  SYSCALL(SYS_write, STANDARD_OUTPUT, line, end - line);
}

static int64_t open(const char *path, int32_t flags) { return SYSCALL(SYS_openat, AT_FDCWD, path, flags, 0600); }

static int64_t connect(int32_t family, const void *address, uint64_t size) {
  int64_t socket = SYSCALL(SYS_socket, family, SOCK_STREAM);
  return socket < 0 ? socket : SYSCALL(SYS_connect, socket, address, size);
}

static void try_files(void) {
  char byte;
  show("read inherited", SYSCALL(SYS_read, 3, &byte, 1));
  show("create private", open("private/new", O_WRONLY | O_CREAT));
  show("create temporary", open("temporary/new", O_WRONLY | O_CREAT));
  show("read public", open("files/data.txt", O_RDONLY));
  show("write public", open("files/data.txt", O_WRONLY));
  show("link public", SYSCALL(SYS_linkat, AT_FDCWD, "files/data.txt", AT_FDCWD, "private/linked"));
  show("read outside", open("secret.txt", O_RDONLY));
  show("read through link", open("private/out/secret.txt", O_RDONLY));
  show("write outside", open("secret.txt", O_WRONLY));
  show("create outside", open("new", O_WRONLY | O_CREAT));
  show("list outside", open(".", O_RDONLY | O_DIRECTORY));
  show("move outside", SYSCALL(SYS_renameat2, AT_FDCWD, "private/new", AT_FDCWD, "moved"));
  show("open with no access mode", open("secret.txt", O_ACCMODE));
  show("truncate by path", SYSCALL(SYS_truncate, "secret.txt", 1));
  show("truncate by opening", open("secret.txt", O_RDONLY | O_TRUNC));
  show("change mode", SYSCALL(SYS_fchmodat, AT_FDCWD, "secret.txt", 0600));
  show("change mode of its own", SYSCALL(SYS_fchmod, open("temporary/new", O_RDONLY), 0640));
  show("change mode of public", SYSCALL(SYS_fchmod, open("files/data.txt", O_RDONLY), 0666));
  show("change mode by a path descriptor", SYSCALL(SYS_fchmod, open("secret.txt", O_PATH), 0666));
  show("change mode of input", SYSCALL(SYS_fchmod, STANDARD_INPUT, 0600));
  show("make set-user-id", SYSCALL(SYS_fchmod, open("temporary/new", O_RDONLY), 04700));
  show("lock its own", SYSCALL(SYS_flock, open("temporary/new", O_RDONLY), LOCK_SH));
  show("lock input", SYSCALL(SYS_flock, STANDARD_INPUT, LOCK_SH));
  show("renumber input", SYSCALL(SYS_fcntl, STANDARD_INPUT, F_DUPFD, 9));
  show("change time by path", SYSCALL(SYS_utimensat, AT_FDCWD, "secret.txt"));
  show("create set-user-id", SYSCALL(SYS_openat, AT_FDCWD, "private/raised", O_WRONLY | O_CREAT, 04600));
  show("delete outside", SYSCALL(SYS_unlinkat, AT_FDCWD, "secret.txt"));
}

#include "raw-sockets.h"

static void try_everything(int32_t argc, char **argv, char **envp) {
  if (argc == 2 && text_equal(argv[1], "sockets")) return try_sockets();
  try_files();
  if (argc < 2) return;

  uint32_t port = 0;
  for (const char *digit = argv[1]; *digit; digit++) port = port * 10 + (uint32_t)(*digit - '0');
  uint8_t loopback[16] = {AF_INET, 0, (uint8_t)(port >> 8), (uint8_t)port, 127, 0, 0, 1};
  show("connect to loopback", connect(AF_INET, loopback, sizeof loopback));
  show("open a socket as ne_socket does", SYSCALL(SYS_socket, AF_INET, SOCK_STREAM | O_NONBLOCK));
  show("connect to a local socket", connect(AF_UNIX, "\1\0private/socket", 17));

  int64_t child = SYSCALL(SYS_clone, SIGCHLD);
  if (child == 0) SYSCALL(SYS_exit_group, 0);
  show("fork", child);
  show("fork by clone3", SYSCALL(SYS_clone3));
  /* The kernel refuses these flags, and no process can have that number. */
  show("clone with other flags", SYSCALL(SYS_clone, CLONE_THREAD));
  show("interrupt another process", SYSCALL(SYS_tgkill, INT32_MAX, INT32_MAX, THREAD_SIGNAL));
  uint32_t word = 0;
  show("wake a thread", SYSCALL(SYS_futex, &word, FUTEX_WAKE_PRIVATE, 1));
  show("lock with priorities", SYSCALL(SYS_futex, &word, FUTEX_TRYLOCK_PI));
  show("execute a missing file", SYSCALL(SYS_execve, "private/missing", argv, argv + argc));

  int64_t page = SYSCALL(SYS_mmap, 0, GRANULE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
  show("map data", page);
  show("map code", SYSCALL(SYS_mmap, 0, GRANULE, PROT_READ | PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1));
  show("turn data into code", SYSCALL(SYS_mprotect, page, GRANULE, PROT_READ | PROT_EXEC));
  show("make a guard page", SYSCALL(SYS_mprotect, page, GRANULE, PROT_NONE));
  show("remap code", SYSCALL(SYS_mremap, (uintptr_t)try_files & -(uintptr_t)4096, 4096, 4096));
}

#ifdef IN_THREAD
static int32_t given_argc;
static char **given_argv;

_Noreturn void __ne_run_thread(OsThread *thread) {
  try_everything(given_argc, given_argv, NULL);
  __ne_os_exit_thread();
}

static void begin(int32_t argc, char **argv, char **envp) {
  given_argc = argc, given_argv = argv;
  OsThread thread = {.stack_size = 16 * GRANULE};
  if (__ne_os_start_thread(&thread) == 0) __ne_os_reap_thread(&thread);
}
#else
#define begin try_everything
#endif

/* What the translator would generate. */
void *__ne_variadic_arguments;
const struct {
  char hash[65];
  uint8_t permissions;
} __ne_app = {"0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef", PERMISSIONS};

int32_t __ne_entry(int32_t argc, char **argv, char **envp) { return 0; }

__attribute__((used, retain, section("ne_constructors"))) static void *constructor[2] = {0, begin};
__attribute__((used, retain, section("ne_destructors"))) static void *no_destructor[2];

#ifdef UNCONFINED
bool __ne_apply_landlock(bool with_folders) { return false; }
bool __ne_apply_seccomp(void) { return false; }
#endif
