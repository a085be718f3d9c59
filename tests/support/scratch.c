#include "support/scratch.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/paths.h"
#include "os/folder.h"
#include "os/process.h"
#include "support/check.h"

Scratch scratch_create(void) {
    Scratch scratch = {0};
    const char *parent = os_environment("TMPDIR");
    if (!parent) parent = os_environment("TEMP");
    char *folder = arena_printf(&scratch.arena, "%s/plowlab-XXXXXX", parent ? parent : "/tmp");
    assert_true(os_folder_make_unique(folder));
    scratch.folder = folder;
    return scratch;
}

void scratch_destroy(Scratch *scratch) {
    os_folder_remove_whole(scratch->folder);
    arena_release(&scratch->arena);
}

const char *scratch_path(Scratch *scratch, const char *name) {
    return arena_printf(&scratch->arena, "%s/%s", scratch->folder, name);
}

const char *scratch_write(Scratch *scratch, const char *name, const char *text) {
    return scratch_write_bytes(scratch, name, text, strlen(text));
}

const char *scratch_write_bytes(Scratch *scratch, const char *name, const void *bytes,
                                size_t size) {
    Error error = {0};
    const char *path = scratch_path(scratch, name);
    char *folder = path_folder(path);
    assert_ok(path_make_folders(folder, &error) && path_write(path, bytes, size, &error), &error);
    free(folder);
    return path;
}

const char *shared_file_or_skip(const char *path) {
    if (path_exists(path)) return path;
    print_message("skipped, because %s is absent\n", path);
    skip();
    return NULL;
}
