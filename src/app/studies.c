#include "app/studies.h"

#include <string.h>

#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/folder.h"
#include "protocol/schema.h"
#include "task/task.h"

// Larger JSON in a study's folder is a road or a wind field, and slow to read.
enum { LARGEST_LISTED_BYTES = 1 << 20 };

static bool holds_protocol(const char *path) {
    if (!path_has_extension(path, ".json") || os_entry(path).kind != OS_FILE) return false;
    Error unused;
    SourceFile file = {.name = path, .path = path};
    char *bytes = path_read(path, LARGEST_LISTED_BYTES, &file.size, &unused);
    if (!bytes) return false;
    file.bytes = bytes;
    Arena arena = {0};
    const Json *root = json_read(&arena, &file, &unused);
    bool holds = !root || (root->type == JSON_OBJECT && json_member(root, "plowlab"));
    arena_release(&arena);
    free(bytes);
    return holds;
}

const char *const *studies_in_folder(Arena *arena, const char *folder) {
    char **names = os_folder_list(folder);
    size_t count = 0;
    while (names[count]) count++;
    const char **studies = ARENA_NEW(arena, const char *, count + 1), **next = studies;
    for (char **name = names; *name; name++) {
        char *path = path_join(folder, *name);
        if (**name != '.' && holds_protocol(path)) *next++ = arena_text(arena, *name);
        free(path);
    }
    os_folder_list_release(names);
    return studies;
}

char *study_model(const char *bundled, Error *error) {
    Arena arena = {0};
    const char *name = "templates/starter";
    if (bundled) {
        const char *const *names = file_kind_bundled_names(&arena, FILE_PROTOCOL);
        Json word = {JSON_TEXT, .file = "plowlab new", .key = "--from", .text = bundled};
        int place = 0;
        name = json_choice(&word, names, &place, error) ? names[place] : NULL;
    }
    char *path = name ? path_bundled(arena_printf(&arena, "protocols/%s.json", name)) : NULL;
    char *text = path ? path_read(path, LIMIT_TEXT_FILE_BYTES, NULL, error) : NULL;
    free(path);
    arena_release(&arena);
    return text;
}

// The model under the file's own name, so that its sessions never mix with another study's.
static void add_renamed(Buffer *out, Arena *arena, const char *model, const char *path) {
    static const char KEY[] = "\"name\": \"";
    const char *name = strstr(model, KEY), *file = path_file_name(path);
    const char *name_end = name ? strchr(name + strlen(KEY), '"') : NULL;
    if (!name_end) {
        buffer_add(out, model);
        return;
    }
    buffer_add_bytes(out, model, (size_t)(name - model));
    buffer_add(out, "\"$schema\": \"./" SCHEMA_FILE "\",\n  \"name\": ");
    const char *extension = strrchr(file, '.');
    buffer_add_json_text(out, arena_text_part(arena, file, (size_t)(extension - file)));
    buffer_add(out, name_end + 1);
}

static bool write_schema_in(const char *folder, Error *error) {
    char *path = path_join(folder, SCHEMA_FILE);
    Buffer text = {0};
    bool written = path_exists(path) || (schema_add_json(&text, task_forms(), error) &&
                                         path_write(path, text.bytes, text.length, error));
    buffer_release(&text);
    free(path);
    return written;
}

static bool may_write(const char *path, Error *error) {
    const char *file = path_file_name(path);
    if (!*file || *file == '.')
        return FAIL_AT(error, path, 0, "names no file. Give one, such as my-study.json.");
    return !path_exists(path) ||
           FAIL_AT(error, path, 0, "already exists, and is left as it is. Choose another name.");
}

const char *study_write_new(Arena *arena, const char *model, const char *path, Error *error) {
    const char *file = path_file_name(path);
    if (*file && !strchr(file, '.')) path = arena_printf(arena, "%s.json", path);
    if (!may_write(path, error)) return NULL;
    char *folder = path_folder(path);
    Buffer text = {0};
    add_renamed(&text, arena, model, path);
    bool written = path_make_folders(folder, error) &&
                   path_write(path, text.bytes, text.length, error) &&
                   write_schema_in(folder, error);
    buffer_release(&text);
    free(folder);
    return written ? path : NULL;
}
