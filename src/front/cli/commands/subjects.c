#include "store/subjects/subjects.h"

#include <string.h>

#include "app/databases.h"
#include "base/terminal.h"
#include "base/text.h"
#include "export/export.h"
#include "rig/arguments.h"
#include "store/database/audit.h"

// The cells are row by row, with the headings first.
static void print_table(const char *const *cells, size_t row_count, size_t column_count) {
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

// In quotes where spaces would hide where it starts or ends, and always on one line.
static const char *shown_id(Arena *arena, const char *id) {
    if (!strpbrk(id, " \t\n")) return id;
    Buffer quoted = {0};
    buffer_add_json_text(&quoted, id);
    const char *kept = arena_text(arena, buffer_text(&quoted));
    buffer_release(&quoted);
    return kept;
}

static const char *shown_time(Arena *arena, const char *utc) {
    const char *clock = strchr(utc, 'T');
    return clock ? arena_printf(arena, "%.10s %.5s", utc, clock + 1) : utc;
}

static bool print_sessions(Store *store, Arena *arena, Error *error) {
    enum { COLUMNS = 7 };
    static const char *const headings[COLUMNS] = {"subject",     "source", "session", "protocol",
                                                  "began (UTC)", "trials", "status"};
    const SessionSummary *sessions;
    size_t count;
    if (!subjects_list(store, arena, &sessions, &count, error)) return false;
    const char **cells = ARENA_NEW(arena, const char *, (count + 1) * COLUMNS);
    memcpy((void *)cells, (const void *)headings, sizeof headings);
    for (size_t i = 0; i < count; i++) {
        const SessionSummary *session = &sessions[i];
        const char **row = &cells[(i + 1) * COLUMNS];
        row[0] = shown_id(arena, session->subject.id);
        row[1] = data_source_name(session->subject.source);
        row[2] = arena_printf(arena, "%d", session->number);
        row[3] = session->protocol;
        row[4] = shown_time(arena, session->began_at);
        row[5] = arena_printf(arena, "%d/%d", session->completed_trials, session->planned_trials);
        row[6] = session->subject.withdrawn ? "withdrawn"
                 : session->finished        ? "finished"
                                            : "unfinished";
    }
    print_table(cells, count + 1, COLUMNS);
    return true;
}

static bool print_log(Store *store, Arena *arena, Error *error) {
    enum { COLUMNS = 4 };
    static const char *const headings[COLUMNS] = {"when (UTC)", "action", "subject", "detail"};
    const AuditEntry *entries;
    size_t count;
    if (!audit_read(store, arena, &entries, &count, error)) return false;
    const char **cells = ARENA_NEW(arena, const char *, (count + 1) * COLUMNS);
    memcpy((void *)cells, (const void *)headings, sizeof headings);
    for (size_t i = 0; i < count; i++) {
        const char **row = &cells[(i + 1) * COLUMNS];
        row[0] = shown_time(arena, entries[i].at);
        row[1] = entries[i].action;
        row[2] = entries[i].subject ? shown_id(arena, entries[i].subject) : "-";
        row[3] = entries[i].detail;
    }
    print_table(cells, count + 1, COLUMNS);
    return true;
}

static bool write_key(const Arguments *arguments, const char *path, Error *error) {
    DatasetDef def = {.keep_ids = true, .include_pilot = true, .include_simulated = true};
    Dataset *dataset = merge_open_as(arguments, def, error);
    bool ok = dataset && export_write_key(dataset, path, error);
    if (ok) {
        merge_log(dataset, "key", "the link from IDs to codes");
        terminal_message("Wrote the key to %s. Keep it apart from every export.", path);
    }
    dataset_close(dataset);
    return ok;
}

static bool run_subjects(const Arguments *arguments, Error *error) {
    const char *path;
    for (size_t i = 0; (path = merge_database_at(arguments, i)); i++) {
        Store *store = store_open(path, STORE_READ, error);
        if (!store) return false;
        if (merge_database_at(arguments, 1)) terminal_result("%s%s:", i ? "\n" : "", path);
        Arena arena = {0};
        bool ok =
            (argument_given(arguments, "log") ? print_log : print_sessions)(store, &arena, error);
        arena_release(&arena);
        store_close(store);
        if (!ok) return false;
    }
    const char *key = argument_text(arguments, "key", NULL);
    return !key || write_key(arguments, key, error);
}

const Command COMMAND_SUBJECTS = {
    .name = "subjects",
    .summary = "List who has done what.",
    .details =
        "Prints each session with its completed and planned main trials. The key that links "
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
