// File names and whole files. Every returned char * is released with free().
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

char *path_join(const char *folder, const char *name); // an absolute name stands alone
char *path_folder(const char *path);                   // "." when it has none
const char *path_file_name(const char *path);
size_t path_trimmed_length(const char *path); // without the slashes that end a folder's name
bool path_has_extension(const char *path, const char *extension); // ".csv", in any letter case
bool path_exists(const char *path);
bool path_is_folder(const char *path);
// A file or folder that comes with the program, such as "shaders/scenery/sky.frag".
char *path_bundled(const char *name);
bool path_make_folders(const char *folder, Error *error);
// The bytes have a NUL after them, which `size` does not count.
char *path_read(const char *path, size_t size_limit, size_t *size, Error *error);
// Writes the whole file, or leaves what was there.
bool path_write(const char *path, const void *bytes, size_t size, Error *error);
