#include "os/folder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "os/file.h"
#include "os/process.h"
#include "os/windows/system.h"

static char *inside(const char *folder, const char *name) {
    return system_join(folder, "\\", name);
}

static int compare_bytes(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char **os_folder_list(const char *path) {
    char **names = os_allocate(1, sizeof *names), *everything = inside(path, "*");
    wchar_t *pattern = system_path(everything);
    size_t count = 0;
    WIN32_FIND_DATAW entry;
    HANDLE search = FindFirstFileW(pattern, &entry);
    for (bool more = search != INVALID_HANDLE_VALUE; more; more = FindNextFileW(search, &entry)) {
        if (!wcscmp(entry.cFileName, L".") || !wcscmp(entry.cFileName, L"..")) continue;
        if (!(names = realloc(names, (count + 2) * sizeof *names))) abort();
        names[count++] = system_narrow(entry.cFileName);
        names[count] = NULL;
    }
    if (search != INVALID_HANDLE_VALUE) FindClose(search);
    free(pattern);
    free(everything);
    qsort(names, count, sizeof *names, compare_bytes);
    return names;
}

bool os_folder_make(const char *path) {
    wchar_t *name = system_path(path);
    bool made = CreateDirectoryW(name, NULL) || system_fail();
    free(name);
    return made;
}

// It inherits its parent's rules, unlike mkdtemp's: what is moved out of it would keep private
// ones.
bool os_folder_make_unique(char *path) {
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz234567";
    unsigned char drawn[sizeof "XXXXXX" - 1];
    char *blank = path + strlen(path) - sizeof drawn;
    while (os_random_bytes(drawn, sizeof drawn)) {
        for (size_t i = 0; i < sizeof drawn; i++) blank[i] = letters[drawn[i] % 32];
        if (os_folder_make(path)) return true;
        if (errno != EEXIST) break;
    }
    return false;
}

bool os_folder_remove_if_empty(const char *path) {
    wchar_t *name = system_path(path);
    bool removed = RemoveDirectoryW(name) || system_fail();
    free(name);
    return removed;
}

void os_folder_remove_whole(const char *path) {
    if (os_entry_unfollowed(path).kind != OS_FOLDER) {
        os_remove(path);
        return;
    }
    char **names = os_folder_list(path);
    for (char **name = names; *name; name++) {
        char *entry = inside(path, *name);
        os_folder_remove_whole(entry);
        free(entry);
    }
    os_folder_list_release(names);
    os_folder_remove_if_empty(path);
}

bool os_folder_free_bytes(const char *path, uint64_t *bytes) {
    char *folder = inside(path, ""); // a network share's name must end so
    wchar_t *name = system_path(folder);
    ULARGE_INTEGER available;
    bool known = GetDiskFreeSpaceExW(name, &available, NULL, NULL) || system_fail();
    if (known) *bytes = available.QuadPart;
    free(name);
    free(folder);
    return known;
}
