/* stat() and its kin. On x86-64 the kernel's struct stat is the C library's. */
#include "descriptors.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "syscall.h"

static const ne_system_status DEVICE = {.link_count = 1, .type = ne_filesystem_entry_type_character, .mode = 0666};
static const ne_system_status PIPE = {.link_count = 1, .type = ne_filesystem_entry_type_pipe, .mode = 0600};
static const ne_system_status SOCKET = {.link_count = 1, .type = ne_filesystem_entry_type_socket, .mode = 0777};
static const ne_system_status PASSAGE = {.link_count = 1, .type = ne_filesystem_entry_type_directory, .mode = 0111};

static struct timespec split(uint64_t time) { return (struct timespec){time / NANOSECONDS, time % NANOSECONDS}; }

static long convert(const ne_system_status *status, struct stat *out) {
  static const unsigned short types[ne_filesystem_entry_type_max] = {
      [ne_filesystem_entry_type_directory] = S_IFDIR,     [ne_filesystem_entry_type_regular] = S_IFREG,
      [ne_filesystem_entry_type_symbolic_link] = S_IFLNK, [ne_filesystem_entry_type_block] = S_IFBLK,
      [ne_filesystem_entry_type_character] = S_IFCHR,     [ne_filesystem_entry_type_pipe] = S_IFIFO,
      [ne_filesystem_entry_type_socket] = S_IFSOCK,
  };
  *out = (struct stat){
      .st_dev = status->device,
      .st_ino = status->inode,
      .st_nlink = status->link_count,
      .st_mode = types[status->type] | status->mode,
      .st_uid = __USER_ID,
      .st_gid = __USER_ID,
      .st_size = status->size,
      .st_blksize = 4096,
      .st_blocks = (status->size + 511) / 512,
      .st_atim = split(status->accessed),
      .st_mtim = split(status->modified),
      .st_ctim = split(status->changed),
  };
  return 0;
}

/* SQLite, and every `mkdir -p`, looks at each folder on the way to a file. A program knows the paths of its own
 * folders, so saying that what lies above them are folders too tells it nothing new. */
static bool leads_to_own_folder(const char *path) {
  size_t size = strlen(path);
  if (path[size - 1] == '/') size--;
  bool leads = false;
  for (int which = 0; *path == '/' && !leads && which <= ne_filesystem_special_path_directory_public; which++) {
    char *own = ne_filesystem_get_special_path(0, which);
    leads = own && !strncmp(own, path, size) && own[size] == '/';
    ne_core_free(0, own);
  }
  return leads;
}

long __do_fstatat(int folder, const char *path, struct stat *out, int flags) {
  if ((flags & AT_EMPTY_PATH) && path && !*path) {
    if (folder != AT_FDCWD) return __do_fstat(folder, out);
    path = ".";
  }
  RESOLVE(folder, path);
  if (__device_kind(path) != KIND_FILE) return convert(&DEVICE, out);
  uint64_t result;
  ne_system_status status;
  ne_system_get_status(&result, path, !(flags & AT_SYMLINK_NOFOLLOW), &status);
  long error = outcome(result, 0);
  if (result == NE_CORE_RESULT_PERMISSION_DENIED && leads_to_own_folder(path)) return convert(&PASSAGE, out);
  return error ? error : convert(&status, out);
}

long __do_fstat(int fd, struct stat *out) {
  OPEN_FILE(file, fd);
  if (file->calls) return convert(file->kind == KIND_SOCKET ? &SOCKET : &PIPE, out);
  if (!has_stream(file)) return __do_fstatat(AT_FDCWD, file->path, out, 0);
  uint64_t result;
  ne_system_status status;
  ne_system_get_stream_status(&result, &file->stream, &status);
  return result == NE_CORE_RESULT_SUCCESS ? convert(&status, out) : outcome(result, 0);
}

/* A program may look at the folders above its own, but not into them, whatever their modes say. */
static bool is_closed_folder(int folder, const char *path) {
  static const char CHILD[] = "/?";
  char child[PATH_MAX + sizeof CHILD];
  struct stat status;
  strcpy(stpcpy(child, path), CHILD);
  return __do_fstatat(folder, child, &status, AT_SYMLINK_NOFOLLOW) == -EACCES;
}

/* Every file seems to belong to the program's user, so the owner's bits decide. */
long __do_faccessat(int folder, const char *path, int wanted, int flags) {
  if (wanted & ~(R_OK | W_OK | X_OK)) return -EINVAL;
  struct stat status;
  long error = __do_fstatat(folder, path, &status, flags & AT_SYMLINK_NOFOLLOW);
  if (error) return error;
  if (S_ISDIR(status.st_mode) && (wanted & (R_OK | W_OK)) && is_closed_folder(folder, path)) return -EACCES;
  return wanted & ~(status.st_mode >> 6) ? -EACCES : 0;
}

weak int faccessat(int folder, const char *path, int wanted, int flags) {
  return __syscall_ret(__do_faccessat(folder, path, wanted, flags));
}
