// Folders, by their names in UTF-8. What fails returns false or NULL, and sets errno.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// The names in a folder, without "." and "..", in the order of their bytes and ended by NULL. One
// that cannot be read has none.
char **os_folder_list(const char *path);
void os_folder_list_release(char **names);

bool os_folder_make(const char *path); // inside one that exists
// Makes a folder, and writes what is new in its name over the XXXXXX that `path` ends with.
bool os_folder_make_unique(char *path);
bool os_folder_remove_if_empty(const char *path);
void os_folder_remove_whole(const char *path); // follows no link
bool os_folder_free_bytes(const char *path, uint64_t *bytes);
