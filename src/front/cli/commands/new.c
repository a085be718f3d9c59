#include <string.h>

#include "base/json.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"
#include "protocol/schema.h"
#include "task/task.h"

#define SCHEMA_FILE "plowlab.schema.json"

static char *read_model(const Arguments *arguments, Arena *arena, Error *error) {
    const char *name = "templates/starter", *from = argument_text(arguments, "from", NULL);
    if (from) {
        const char *const *bundled = file_kind_bundled_names(arena, FILE_PROTOCOL);
        Json word = {JSON_TEXT, .file = "plowlab new", .key = "--from", .text = from};
        int place = 0;
        if (!json_choice(&word, bundled, &place, error)) return NULL;
        name = bundled[place];
    }
    char *path = path_bundled(arena_printf(arena, "protocols/%s.json", name));
    char *text = path_read(path, LIMIT_TEXT_FILE_BYTES, NULL, error);
    free(path);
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

static bool write_study(Arena *arena, const char *model, const char *path, Error *error) {
    const char *file = path_file_name(path);
    if (!*file || *file == '.')
        return FAIL_AT(error, path, 0, "names no file. Give one, such as my-study.json.");
    if (!strchr(file, '.')) path = arena_printf(arena, "%s.json", path);
    if (path_exists(path))
        return FAIL_AT(error, path, 0,
                       "already exists, and is left as it is. Choose another name.");
    char *folder = path_folder(path);
    Buffer text = {0};
    add_renamed(&text, arena, model, path);
    bool written = path_make_folders(folder, error) &&
                   path_write(path, text.bytes, text.length, error) &&
                   write_schema_in(folder, error);
    if (written) terminal_message("Wrote %s. Edit it, then try `plowlab check` on it.", path);
    buffer_release(&text);
    free(folder);
    return written;
}

static bool run(const Arguments *arguments, Error *error) {
    Arena arena = {0};
    char *model = read_model(arguments, &arena, error);
    const char *path = argument_operand(arguments);
    if (model && !path) terminal_data(model, strlen(model));
    bool ok = model && (!path || write_study(&arena, model, path, error));
    free(model);
    arena_release(&arena);
    return ok;
}

const Command COMMAND_NEW = {
    .name = "new",
    .operand = "[FILE]",
    .summary = "Write a commented starter protocol.",
    .details = "The study is named after FILE, which is never overwritten. " SCHEMA_FILE
               " goes beside it, for your editor's completion. Without FILE the protocol is "
               "printed.",
    .example = "plowlab new my-study.json",
    .options =
        (const Option[]){
            {.name = "from", .value = "PROTOCOL", .help = "Start from this bundled study."},
            {0},
        },
    .run = run,
};
