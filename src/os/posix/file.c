#include "os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static OsEntry entry_of(int result, const struct stat *status) {
    if (result != 0) return (OsEntry){OS_ABSENT, 0};
    OsEntryKind kind = S_ISREG(status->st_mode)   ? OS_FILE
                       : S_ISDIR(status->st_mode) ? OS_FOLDER
                       : S_ISLNK(status->st_mode) ? OS_LINK
                                                  : OS_DEVICE_OR_PIPE;
    return (OsEntry){kind, (uint64_t)status->st_size};
}

OsEntry os_entry(const char *path) {
    struct stat status;
    return entry_of(stat(path, &status), &status);
}

OsEntry os_entry_unfollowed(const char *path) {
    struct stat status;
    return entry_of(lstat(path, &status), &status);
}

bool os_can_write(const char *path) {
    return access(path, os_entry(path).kind == OS_FOLDER ? W_OK | X_OK : W_OK) == 0;
}

const char OS_PATH_SEPARATORS[] = "/";

size_t os_path_root_length(const char *path) {
    return path[0] == '/';
}

char *os_real_path(const char *path) {
    return realpath(path, NULL);
}

static FILE *open_stream(const char *path, int flags, mode_t mode) {
    int file = open(path, flags | O_CLOEXEC, mode);
    if (file < 0) return NULL;
    FILE *stream = fdopen(file, flags == O_RDONLY ? "rb" : "wb");
    if (!stream) close(file);
    return stream;
}

FILE *os_open_to_read(const char *path) {
    return open_stream(path, O_RDONLY, 0);
}

FILE *os_open_to_overwrite(const char *path) {
    return open_stream(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
}

FILE *os_create(const char *path, OsPrivacy privacy) {
    return open_stream(path, O_WRONLY | O_CREAT | O_EXCL, privacy == OS_PRIVATE ? 0600 : 0666);
}

bool os_sync(const char *path) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return false;
#ifdef F_FULLFSYNC // macOS, whose fsync stops at the drive's cache. Network disks refuse this.
    bool synced = fcntl(file, F_FULLFSYNC) == 0 || fsync(file) == 0;
#else
    bool synced = fsync(file) == 0;
#endif
    int cause = errno;
    close(file);
    errno = cause;
    return synced;
}

bool os_rename(const char *from, const char *to) {
    return rename(from, to) == 0;
}

bool os_remove(const char *path) {
    return unlink(path) == 0;
}

bool os_means_disk_full(int code) {
    return code == ENOSPC || code == EDQUOT || code == EFBIG;
}

void os_make_private(const char *path) {
    struct stat status;
    if (stat(path, &status) == 0)
        chmod(path, status.st_mode & (S_ISDIR(status.st_mode) ? 0700 : 0600));
}

bool os_is_open_to_all(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && (status.st_mode & S_IRWXO);
}

void os_share_like(const char *path, const char *model) {
    struct stat status;
    if (stat(model, &status) != 0) return;
    // Only root may give a file away, but any member of a group may give it to that group.
    bool in_group = chown(path, status.st_uid, status.st_gid) == 0 ||
                    chown(path, (uid_t)-1, status.st_gid) == 0;
    chmod(path, 0600 | (in_group ? status.st_mode & 0060 : 0));
}
