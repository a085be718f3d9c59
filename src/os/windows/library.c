#include "os/library.h"

#include <stdlib.h>

#include "os/file.h"
#include "os/windows/system.h"

// A bare name is looked for beside the program and among Windows' own, never in the working folder,
// which may be a study that somebody sent.
OsLibrary *os_library_open(const char *name, const char **cause) {
    char *path = name[strcspn(name, OS_PATH_SEPARATORS)] ? os_real_path(name) : NULL;
    wchar_t *wide = system_wide(path ? path : name);
    HMODULE library = LoadLibraryExW(wide, NULL,
                                     LOAD_LIBRARY_SEARCH_DEFAULT_DIRS |
                                         (path ? LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR : 0));
    if (!library)
        *cause = GetLastError() == ERROR_BAD_EXE_FORMAT
                     ? "it is not a library for 64-bit Windows"
                     : "it, or a library that it needs, was not found";
    free(wide);
    free(path);
    return (OsLibrary *)library;
}

OsFunction os_library_function(OsLibrary *library, const char *name) {
    return (OsFunction)GetProcAddress((HMODULE)library, name);
}

// Its code stays in memory, since threads that it started may still be ending.
void os_library_close(OsLibrary *library) {
    (void)library;
}
