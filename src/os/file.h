// Files, by their names in UTF-8. What fails returns false or NULL, and sets errno.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum { OS_ABSENT, OS_FILE, OS_FOLDER, OS_LINK, OS_DEVICE_OR_PIPE } OsEntryKind;

typedef struct {
    OsEntryKind kind; // OS_ABSENT, with errno set, also when it cannot be seen
    uint64_t size;
} OsEntry;

OsEntry os_entry(const char *path);            // what a link leads to
OsEntry os_entry_unfollowed(const char *path); // or the link itself
bool os_can_write(const char *path);           // to a file, or new files into a folder

extern const char OS_PATH_SEPARATORS[];       // "/" is always one
size_t os_path_root_length(const char *path); // of "/", "C:\" or the like; 0 for a relative path
// Absolute, with links resolved and "/" between its parts. Release it with free().
char *os_real_path(const char *path);

typedef enum { OS_ORDINARY, OS_PRIVATE } OsPrivacy; // private: for its owner alone

// Streams of bytes, closed with fclose.
FILE *os_open_to_read(const char *path);
FILE *os_open_to_overwrite(const char *path);
FILE *os_create(const char *path, OsPrivacy privacy); // EEXIST if the name is taken

// Returns once the file or folder is on the disk itself, and not just in the drive's cache.
bool os_sync(const char *path);
bool os_rename(const char *from, const char *to); // replaces `to` in one step
bool os_remove(const char *path);                 // a file or a link
bool os_means_disk_full(int code);                // the system's own code, as SQLite reports it

void os_make_private(const char *path); // a file or a folder
bool os_is_open_to_all(const char *path);
// Gives a file that this user made to the same people as `model`, such as a lab's group.
void os_share_like(const char *path, const char *model);
