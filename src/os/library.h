// Libraries that are loaded when they are wanted, so that plowlab runs without them.
#pragma once

typedef struct OsLibrary OsLibrary;
typedef void (*OsFunction)(void); // to be cast to its true type

// `name` is a path, or a file's name for the system to look for. When it fails, `cause` is the
// system's reason, which lasts until the next call.
OsLibrary *os_library_open(const char *name, const char **cause);
OsFunction os_library_function(OsLibrary *library, const char *name); // NULL if it has none
void os_library_close(OsLibrary *library);                            // takes NULL
