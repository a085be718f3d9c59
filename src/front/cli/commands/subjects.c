#include "app/subjects.h"
#include "base/text.h"
#include "front/cli/arguments.h"
#include "front/cli/terminal.h"

static void print_table(const Listing *listing) {
    const char *const *cells = listing->cells;
    size_t row_count = listing->row_count, column_count = listing->column_count;
    Arena arena = {0};
    size_t *widths = ARENA_NEW(&arena, size_t, column_count);
    for (size_t i = 0; i < row_count * column_count; i++) {
        size_t width = text_character_count(cells[i]);
        if (width > widths[i % column_count]) widths[i % column_count] = width;
    }
    Buffer line = {0};
    for (size_t row = 0; row < row_count; row++) {
        buffer_clear(&line);
        for (size_t column = 0; column < column_count; column++) {
            const char *cell = cells[row * column_count + column];
            size_t gap =
                column + 1 < column_count ? widths[column] - text_character_count(cell) + 2 : 0;
            buffer_printf(&line, "%s%*s", cell, (int)gap, "");
        }
        terminal_result("%s", buffer_text(&line));
    }
    buffer_release(&line);
    arena_release(&arena);
}

static bool print_database(const DatasetDef *databases, size_t index, bool log, Arena *arena,
                           Error *error) {
    const char *path = databases->paths[index];
    Listing listing, remarks = {0};
    if (log ? !subjects_log_listing(path, arena, &listing, error)
            : !subjects_session_listing(path, arena, &listing, error) ||
                  !subjects_remark_listing(path, arena, &remarks, error))
        return false;
    if (databases->path_count > 1) terminal_result("%s%s:", index ? "\n" : "", path);
    print_table(&listing);
    if (remarks.row_count > 1) {
        terminal_result("\nNotes and exclusions:");
        print_table(&remarks);
    }
    return true;
}

static bool run_subjects(const Arguments *arguments, Error *error) {
    DatasetDef databases;
    if (!argument_databases(arguments, &databases, error)) return false;
    for (size_t i = 0; i < databases.path_count; i++) {
        Arena arena = {0};
        bool ok = print_database(&databases, i, argument_given(arguments, "log"), &arena, error);
        arena_release(&arena);
        if (!ok) return false;
    }
    const char *key = argument_text(arguments, "key", NULL);
    Findings findings = terminal_findings();
    return !key || subjects_write_key(&databases, key, &findings, error);
}

const Command COMMAND_SUBJECTS = {
    .name = "subjects",
    .summary = "List who has done what.",
    .details =
        "Prints each session with its completed and planned main trials, and any notes. The key "
        "that links "
        "IDs to the codes in exports is never printed, but can be written to a private file.",
    .example = "plowlab subjects --key private/key.csv",
    .options =
        (const Option[]){
            OPTION_DB_MERGED,
            {.name = "key", .value = "FILE", .help = "Write the ID-to-code key to a new CSV file."},
            {.name = "log", .help = "Print the audit log of sessions, exports and withdrawals."},
            {0},
        },
    .run = run_subjects,
};
