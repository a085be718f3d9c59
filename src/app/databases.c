#include "app/databases.h"

#include <string.h>

#include "base/terminal.h"
#include "base/text.h"
#include "rig/arguments.h"

const char *merge_database_at(const Arguments *arguments, size_t index) {
    const char *path = argument_at(arguments, "db", index);
    return path || index > 0 ? path : DEFAULT_DATABASE;
}

static bool include_source(DatasetDef *def, const char *word, Error *error) {
    bool pilot = text_same_word(word, data_source_name(SOURCE_PILOT));
    bool simulated = text_same_word(word, data_source_name(SOURCE_SIMULATED));
    def->include_pilot |= pilot;
    def->include_simulated |= simulated;
    return pilot || simulated || text_same_word(word, data_source_name(SOURCE_SUBJECT)) ||
           FAIL(error, ERROR_INPUT,
                "--include takes pilot, simulated or pilot,simulated, and not \"%s\".", word);
}

static bool read_includes(const Arguments *arguments, Arena *arena, DatasetDef *def, Error *error) {
    const char *list;
    for (size_t i = 0; (list = argument_at(arguments, "include", i)); i++) {
        do {
            size_t length = strcspn(list, ",");
            if (!include_source(def, arena_text_part(arena, list, length), error)) return false;
            list += length;
        } while (*list++);
    }
    return true;
}

Dataset *merge_open_as(const Arguments *arguments, DatasetDef def, Error *error) {
    Arena arena = {0};
    while (merge_database_at(arguments, def.path_count)) def.path_count++;
    const char **paths = ARENA_NEW(&arena, const char *, def.path_count);
    for (size_t i = 0; i < def.path_count; i++) paths[i] = merge_database_at(arguments, i);
    def.paths = paths;
    Dataset *dataset = dataset_open(&def, error);
    arena_release(&arena);
    for (size_t i = 0; dataset && i < dataset->warning_count; i++) {
        terminal_warning("%s", dataset->warnings[i]);
    }
    return dataset;
}

static void print_left_out(const Dataset *dataset) {
    Buffer lines = {0};
    dataset_describe_left_out(dataset, &lines);
    for (const char *line = buffer_text(&lines), *end; (end = strchr(line, '\n')); line = end + 1) {
        terminal_message("Left out: %.*s.", (int)(end - line), line);
    }
    buffer_release(&lines);
    bool pilot = dataset->left_out.by_source[SOURCE_PILOT].rows > 0;
    bool simulated = dataset->left_out.by_source[SOURCE_SIMULATED].rows > 0;
    if (pilot || simulated) {
        terminal_message("To take them too, add --include %s%s%s.", pilot ? "pilot" : "",
                         pilot && simulated ? "," : "", simulated ? "simulated" : "");
    }
}

Dataset *merge_open(const Arguments *arguments, bool keep_ids, Error *error) {
    Arena arena = {0};
    DatasetDef def = {.keep_ids = keep_ids};
    bool ok = read_includes(arguments, &arena, &def, error);
    arena_release(&arena);
    Dataset *dataset = ok ? merge_open_as(arguments, def, error) : NULL;
    if (dataset) print_left_out(dataset);
    return dataset;
}

void merge_log(Dataset *dataset, const char *action, const char *detail) {
    Error error;
    if (!dataset_log(dataset, action, detail, &error)) {
        terminal_warning("This %s is missing from the audit log. %s", action, error.message);
    }
}
