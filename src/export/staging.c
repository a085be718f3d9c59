#include "export/staging.h"

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

static const char PREFIX[] = ".plowlab-unfinished-";

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

// -1 when it cannot be had.
static int lock_folder(const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (folder < 0 || flock(folder, LOCK_EX | LOCK_NB) == 0) return folder;
    close(folder);
    return -1;
}

static void remove_abandoned(Arena *arena, const char *parent) {
    DIR *listing = opendir(parent);
    if (!listing) return;
    for (const struct dirent *entry; (entry = readdir(listing));) {
        if (strncmp(entry->d_name, PREFIX, strlen(PREFIX)) != 0) continue;
        Staging found = {.path = arena_printf(arena, "%s/%s", parent, entry->d_name)};
        found.lock = lock_folder(found.path);
        if (found.lock >= 0) staging_remove(&found);
    }
    closedir(listing);
}

bool staging_create(Staging *staging, Arena *arena, const char *parent) {
    remove_abandoned(arena, parent);
    staging->path = mkdtemp(arena_printf(arena, "%s/%sXXXXXX", parent, PREFIX));
    if (staging->path) staging->lock = lock_folder(staging->path);
    return staging->path != NULL;
}

void staging_remove(Staging *staging) {
    enum { OPEN_FOLDERS = 8 };
    if (!staging->path) return;
    nftw(staging->path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    if (staging->lock >= 0) close(staging->lock);
    staging->path = NULL;
}
