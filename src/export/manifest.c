#include "export/manifest.h"

#include <string.h>

#include "base/json.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/folder.h"

static void add_left_out(Buffer *out, const DatasetLeftOut *left_out) {
    const struct {
        const char *key;
        size_t count;
    } counts[] = {
        {"withdrawn_subjects", left_out->withdrawn.subjects + left_out->erased_subjects},
        {"refusals_of_consent", left_out->declined},
        {"sessions_stopped_before_consent", left_out->unconsented_sessions},
        {"pilot_sessions", left_out->by_source[SOURCE_PILOT].sessions},
        {"simulated_sessions", left_out->by_source[SOURCE_SIMULATED].sessions},
        {"duplicate_trials", left_out->duplicate_rows},
        {"diverged_trials", left_out->diverged_rows},
    };
    buffer_add(out, "  \"left_out\": {");
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        buffer_printf(out, "%s\n    \"%s\": %zu", i ? "," : "", counts[i].key, counts[i].count);
    }
    buffer_add(out, "\n  },\n");
}

bool manifest_write(Output *output, const Dataset *dataset, ExportFormat format, Error *error) {
    Buffer out = {0};
    buffer_printf(&out,
                  "{\n  \"program\": \"plowlab\",\n  \"version\": \"%s\",\n  \"format\": \"%s\",\n"
                  "  \"deidentified\": %s,\n  \"subjects\": %zu,\n  \"sessions\": %zu,\n"
                  "  \"trials\": %zu,\n",
                  PLOWLAB_VERSION, export_format_name(format),
                  dataset->keeps_ids ? "false" : "true", dataset->subject_count,
                  dataset->session_count, dataset->row_count);
    add_left_out(&out, &dataset->left_out);
    buffer_add(&out, "  \"files\": [");
    for (size_t i = 0; i < output->file_count; i++) {
        const OutputFile *file = &output->files[i];
        buffer_printf(&out, "%s\n    {\"path\": ", i ? "," : "");
        buffer_add_json_text(&out, file->name);
        if (file->row_count != NOT_A_TABLE) buffer_printf(&out, ", \"rows\": %ld", file->row_count);
        buffer_printf(&out, ", \"bytes\": %zu, \"sha256\": \"%s\"}", file->size, file->digest.hex);
    }
    buffer_add(&out, "\n  ]\n}\n");
    return output_text(output, MANIFEST_NAME, &out, error);
}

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
        if (*name && !os_path_is_absolute(name) && !strstr(name, "..")) names[count++] = name;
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
