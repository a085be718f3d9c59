#include "export/earlier.h"

#include <string.h>

#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/folder.h"

static const char *text_of(const Json *object, const char *key) {
    const Json *member = object && object->type == JSON_OBJECT ? json_member(object, key) : NULL;
    return member && member->type == JSON_TEXT ? member->text : "";
}

const char *const *manifest_read_names(Arena *arena, const char *path) {
    Error unreadable;
    size_t size;
    char *text = path_read(path, LIMIT_DATA_FILE_BYTES, &size, &unreadable);
    const Json *manifest = text ? json_parse(arena, path, text, &unreadable) : NULL;
    free(text);
    if (strcmp(text_of(manifest, "program"), "plowlab") != 0) return NULL;
    const Json *files = json_member(manifest, "files");
    if (!files) return NULL;

    const char **names = ARENA_NEW(arena, const char *, files->count + 1);
    size_t count = 0;
    for (const Json *file = files->first; file; file = file->next) {
        const char *name = text_of(file, "path");
        // These are about to be deleted, so none may lead out of the folder.
        if (*name && !os_path_root_length(name) && !strstr(name, "..")) names[count++] = name;
    }
    return names;
}

// With links resolved. Release it with free().
static char *nearest_existing_folder(const char *path) {
    char *parent = path_folder(path), *folder = os_real_path(parent);
    if (!folder && strcmp(parent, path) != 0) folder = nearest_existing_folder(parent);
    free(parent);
    return folder;
}

bool export_contains(const char *path) {
    char *folder = nearest_existing_folder(path);
    Arena arena = {0};
    bool found = false;
    for (char *slash = folder; slash && !found;) {
        found = manifest_read_names(&arena, arena_printf(&arena, "%s/" MANIFEST_NAME, folder));
        if ((slash = strrchr(folder, '/'))) *slash = '\0';
    }
    arena_release(&arena);
    free(folder);
    return found;
}

static bool lists_entry(const char *const *names, const char *entry) {
    size_t length = strlen(entry);
    for (; *names; names++) {
        if (strcspn(*names, "/") == length && strncmp(*names, entry, length) == 0) return true;
    }
    return strcmp(entry, MANIFEST_NAME) == 0;
}

const char *export_find_stranger(Arena *arena, const char *folder) {
    const char *const *names =
        manifest_read_names(arena, arena_printf(arena, "%s/" MANIFEST_NAME, folder));
    if (!names) return NULL;
    char **entries = os_folder_list(folder);
    const char *stranger = NULL;
    for (char **entry = entries; !stranger && *entry; entry++) {
        bool hidden = **entry == '.';
        if (!hidden && !lists_entry(names, *entry)) stranger = arena_text(arena, *entry);
    }
    os_folder_list_release(entries);
    return stranger;
}
