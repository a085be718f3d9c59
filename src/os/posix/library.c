#include "os/library.h"

#include <dlfcn.h>
#include <stddef.h>

// Its code stays in memory after closing, since threads that it started may still be ending.
OsLibrary *os_library_open(const char *name, const char **cause) {
    void *library = dlopen(name, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    if (!library) *cause = dlerror();
    return library;
}

OsFunction os_library_function(OsLibrary *library, const char *name) {
    return (OsFunction)dlsym(library, name);
}

void os_library_close(OsLibrary *library) {
    if (library) dlclose(library);
}
