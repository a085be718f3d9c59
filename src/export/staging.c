#include "export/staging.h"

#include <string.h>

#include "os/folder.h"

static const char PREFIX[] = ".plowlab-unfinished-";

static void remove_abandoned(Arena *arena, const char *parent) {
    char **names = os_folder_list(parent);
    for (char **name = names; *name; name++) {
        if (strncmp(*name, PREFIX, strlen(PREFIX)) != 0) continue;
        Staging found = {.path = arena_printf(arena, "%s/%s", parent, *name)};
        found.lock = os_lock_folder(found.path);
        if (found.lock) staging_remove(&found);
    }
    os_folder_list_release(names);
}

bool staging_create(Staging *staging, Arena *arena, const char *parent) {
    remove_abandoned(arena, parent);
    char *path = arena_printf(arena, "%s/%sXXXXXX", parent, PREFIX);
    if (!os_folder_make_unique(path)) return false;
    *staging = (Staging){path, os_lock_folder(path)};
    return true;
}

void staging_remove(Staging *staging) {
    if (!staging->path) return;
    os_folder_remove_whole(staging->path);
    os_lock_release(staging->lock);
    staging->path = NULL;
}
