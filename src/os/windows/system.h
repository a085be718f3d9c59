// Between Windows' ways and the rest of plowlab's: UTF-16 and UTF-8, its error codes and errno.
// Each returned pointer is released with free().
#pragma once

#include <stdbool.h>

#include <windows.h>

#include "os/allocate.h"

wchar_t *system_wide(const char *text);
char *system_narrow(const wchar_t *text);
wchar_t *system_path(const char *path); // in the form that may be of any length
char *system_join(const char *first, const char *between, const char *last);

bool system_fail(void); // sets errno from GetLastError(), and returns false

// Opens a file or a folder that exists, and leaves others free to use, rename or remove it. NULL,
// with errno set, when it fails.
HANDLE system_open(const char *path, DWORD access, DWORD flags);
enum { SHARE_ALL = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE };

// Virus scanners and the indexer hold a new file for a moment. After a failure that may be their
// doing this waits a little and returns true, for up to a second. `tries` starts at 0.
bool system_worth_retrying(int *tries);
