#include "os/file.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>

#include "os/windows/privacy.h"
#include "os/windows/system.h"

const char OS_PATH_SEPARATORS[] = "/\\";

// Files that OneDrive and the like keep are reparse points too, but lead nowhere else.
static bool is_link(HANDLE handle) {
    FILE_ATTRIBUTE_TAG_INFO info;
    return GetFileInformationByHandleEx(handle, FileAttributeTagInfo, &info, sizeof info) &&
           (info.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
           IsReparseTagNameSurrogate(info.ReparseTag);
}

static OsEntry entry_of(HANDLE handle) {
    if (!handle) return (OsEntry){OS_ABSENT, 0};
    OsEntry entry = {OS_DEVICE_OR_PIPE, 0};
    BY_HANDLE_FILE_INFORMATION info;
    if (GetFileType(handle) == FILE_TYPE_DISK && GetFileInformationByHandle(handle, &info)) {
        bool folder = info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
        entry.kind = is_link(handle) ? OS_LINK : folder ? OS_FOLDER : OS_FILE;
        entry.size = (uint64_t)info.nFileSizeHigh << 32 | info.nFileSizeLow;
    }
    CloseHandle(handle);
    return entry;
}

OsEntry os_entry(const char *path) {
    return entry_of(system_open(path, 0, 0));
}

OsEntry os_entry_unfollowed(const char *path) {
    return entry_of(system_open(path, 0, FILE_FLAG_OPEN_REPARSE_POINT));
}

// For a folder, the same bit is the right to add a file.
bool os_can_write(const char *path) {
    HANDLE handle = system_open(path, FILE_WRITE_DATA, 0);
    return handle && CloseHandle(handle);
}

size_t os_path_root_length(const char *path) {
    size_t slashes = strspn(path, OS_PATH_SEPARATORS), length = slashes;
    if (slashes == 2) { // \\server\share\, or \\?\C:\ likewise
        for (int part = 0; part < 2; part++) {
            length += strcspn(path + length, OS_PATH_SEPARATORS);
            length += path[length] != '\0';
        }
        return length;
    }
    bool drive = (path[0] | ' ') >= 'a' && (path[0] | ' ') <= 'z' && path[1] == ':';
    return drive ? 2u + (path[2] == '/' || path[2] == '\\') : slashes > 0;
}

char *os_real_path(const char *path) {
    HANDLE handle = system_open(path, 0, 0);
    if (!handle) return NULL;
    DWORD count = GetFinalPathNameByHandleW(handle, NULL, 0, 0);
    wchar_t *name = os_allocate(count + 1, sizeof *name);
    bool found = count && GetFinalPathNameByHandleW(handle, name, count + 1, 0);
    // Some virtual disks cannot tell.
    char *real = found ? system_narrow(name) : _fullpath(NULL, path, 0);
    CloseHandle(handle);
    free(name);
    if (!real) return NULL;
    // Without the \\?\ in front, which would forbid "/" in the rest.
    bool on_network = !strncmp(real, "\\\\?\\UNC\\", 8);
    const char *plain = real + (on_network ? 7 : found ? 4 : 0);
    memmove(real + on_network, plain, strlen(plain) + 1);
    for (char *slash = real; (slash = strchr(slash, '\\'));) *slash = '/';
    return real;
}

static FILE *open_stream(const char *path, DWORD disposition, SECURITY_ATTRIBUTES *security) {
    bool reading = disposition == OPEN_EXISTING;
    wchar_t *name = system_path(path);
    HANDLE handle = CreateFileW(name, reading ? GENERIC_READ : GENERIC_WRITE, SHARE_ALL, security,
                                disposition, FILE_ATTRIBUTE_NORMAL, NULL);
    bool opened = handle != INVALID_HANDLE_VALUE || system_fail();
    free(name);
    if (!opened) return NULL;
    int file = _open_osfhandle((intptr_t)handle, reading ? _O_RDONLY : _O_WRONLY);
    FILE *stream = file < 0 ? NULL : _fdopen(file, reading ? "rb" : "wb");
    if (file < 0) CloseHandle(handle);
    if (file >= 0 && !stream) _close(file);
    return stream;
}

FILE *os_open_to_read(const char *path) {
    return open_stream(path, OPEN_EXISTING, NULL);
}

FILE *os_open_to_overwrite(const char *path) {
    return open_stream(path, CREATE_ALWAYS, NULL);
}

FILE *os_create(const char *path, OsPrivacy privacy) {
    if (privacy != OS_PRIVATE) return open_stream(path, CREATE_NEW, NULL);
    SECURITY_ATTRIBUTES security = privacy_for_owner();
    FILE *stream = open_stream(path, CREATE_NEW, &security);
    LocalFree(security.lpSecurityDescriptor);
    return stream;
}

bool os_sync(const char *path) {
    HANDLE handle = system_open(path, GENERIC_WRITE, 0);
    if (!handle) return false;
    bool synced = FlushFileBuffers(handle) || system_fail();
    CloseHandle(handle);
    return synced;
}

bool os_rename(const char *from, const char *to) {
    wchar_t *old_name = system_path(from), *new_name = system_path(to);
    bool done;
    int tries = 0;
    do done = MoveFileExW(old_name, new_name, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
    while (!done && system_worth_retrying(&tries));
    if (!done) system_fail();
    free(old_name);
    free(new_name);
    // Windows says only "access denied" of a file that a spreadsheet has open.
    if (!done && errno == EACCES && !os_can_write(to) && errno != EBUSY) errno = EACCES;
    return done;
}

bool os_remove(const char *path) {
    // A link to a folder is removed as a folder.
    bool link = os_entry_unfollowed(path).kind == OS_LINK, done;
    wchar_t *name = system_path(path);
    int tries = 0;
    do done = DeleteFileW(name) || (link && RemoveDirectoryW(name));
    while (!done && GetLastError() != ERROR_ACCESS_DENIED && system_worth_retrying(&tries));
    if (!done) system_fail();
    free(name);
    return done;
}

bool os_means_disk_full(int code) {
    return code == ERROR_DISK_FULL || code == ERROR_HANDLE_DISK_FULL;
}
