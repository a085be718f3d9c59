#include "os/windows/system.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

wchar_t *system_wide(const char *text) {
    int count = MultiByteToWideChar(CP_UTF8, 0, text, -1, NULL, 0);
    wchar_t *wide = os_allocate((size_t)count, sizeof *wide);
    MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);
    return wide;
}

char *system_narrow(const wchar_t *text) {
    int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *narrow = os_allocate((size_t)size, 1);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, size, NULL, NULL);
    return narrow;
}

// Only after \\?\ may a path be longer than MAX_PATH, and Windows then takes it as it stands.
wchar_t *system_path(const char *path) {
    enum { LONGEST_PLAIN_FOLDER = MAX_PATH - 12, PREFIX_ROOM = 8 };
    wchar_t *given = system_wide(path);
    DWORD count = GetFullPathNameW(given, 0, NULL, NULL);
    if (count < LONGEST_PLAIN_FOLDER || !wcsncmp(given, L"\\\\?\\", 4)) return given;
    wchar_t *full = os_allocate(count, sizeof *full);
    GetFullPathNameW(given, count, full, NULL);
    wchar_t *marked = os_allocate(count + PREFIX_ROOM, sizeof *marked);
    bool on_network = full[0] == L'\\';
    wcscat(wcscpy(marked, on_network ? L"\\\\?\\UNC" : L"\\\\?\\"), full + on_network);
    free(full);
    free(given);
    return marked;
}

static int errno_of(DWORD code) {
    switch (code) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME:
    case ERROR_NOT_READY: return ENOENT;
    case ERROR_INVALID_NAME:
    case ERROR_BAD_PATHNAME: return EILSEQ;
    case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
    case ERROR_ACCESS_DENIED: return EACCES;
    case ERROR_WRITE_PROTECT: return EROFS;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return ENOSPC;
    case ERROR_DIRECTORY: return ENOTDIR;
    case ERROR_DIR_NOT_EMPTY: return ENOTEMPTY;
    case ERROR_NOT_SAME_DEVICE: return EXDEV;
    case ERROR_NOT_ENOUGH_MEMORY: return ENOMEM;
    case ERROR_INVALID_PARAMETER: return EINVAL;
    default: return EIO;
    }
}

bool system_fail(void) {
    errno = errno_of(GetLastError());
    return false;
}

HANDLE system_open(const char *path, DWORD access, DWORD flags) {
    wchar_t *name = system_path(path);
    HANDLE handle = CreateFileW(name, access, SHARE_ALL, NULL, OPEN_EXISTING,
                                flags | FILE_FLAG_BACKUP_SEMANTICS, NULL);
    bool opened = handle != INVALID_HANDLE_VALUE || system_fail();
    free(name);
    return opened ? handle : NULL;
}

bool system_worth_retrying(int *tries) {
    enum { TRIES = 20, PAUSE_MS = 50 };
    DWORD code = GetLastError();
    if ((code != ERROR_SHARING_VIOLATION && code != ERROR_ACCESS_DENIED) || ++*tries > TRIES)
        return false;
    Sleep(PAUSE_MS);
    return true;
}

char *system_join(const char *first, const char *between, const char *last) {
    size_t size = strlen(first) + strlen(between) + strlen(last) + 1;
    char *joined = os_allocate(size, 1);
    snprintf(joined, size, "%s%s%s", first, between, last);
    return joined;
}
