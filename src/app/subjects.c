#include "app/subjects.h"

#include <string.h>

#include "app/databases.h"
#include "export/export.h"
#include "store/database/audit.h"

// In quotes where spaces would hide where it starts or ends, and always on one line.
static const char *shown_id(Arena *arena, const char *id) {
    if (!strpbrk(id, " \t\n")) return id;
    Buffer quoted = {0};
    buffer_add_json_text(&quoted, id);
    const char *kept = arena_text(arena, buffer_text(&quoted));
    buffer_release(&quoted);
    return kept;
}

const char *subjects_shown_time(Arena *arena, const char *utc) {
    const char *clock = strchr(utc, 'T');
    return clock ? arena_printf(arena, "%.10s %.5s", utc, clock + 1) : utc;
}

// A pilot has no planned end, so it is never unfinished.
const char *subjects_status(const SessionSummary *session) {
    if (session->subject.withdrawn) return "withdrawn";
    if (session->excluded) return "excluded";
    if (session->subject.source == SOURCE_PILOT) return "pilot data";
    return session->finished ? "finished" : "unfinished";
}

const char *subjects_trials(Arena *arena, const SessionSummary *session) {
    return session->subject.source == SOURCE_PILOT
               ? arena_printf(arena, "%d", session->completed_trials)
               : arena_printf(arena, "%d/%d", session->completed_trials, session->planned_trials);
}

static void fill_session_row(Arena *arena, const SessionSummary *session, const char **cell) {
    bool pilot = session->subject.source == SOURCE_PILOT;
    *cell++ = shown_id(arena, session->subject.id);
    *cell++ = data_source_name(session->subject.source);
    *cell++ = arena_printf(arena, "%d", session->number);
    *cell++ = session->protocol;
    *cell++ = pilot ? "-" : arena_printf(arena, "%d", session->subject_index + 1);
    *cell++ = session->group && !pilot ? session->group : "-";
    *cell++ = session->keys ? session->keys : "-";
    *cell++ = subjects_shown_time(arena, session->began_at);
    *cell++ = subjects_trials(arena, session);
    *cell = subjects_status(session);
}

bool subjects_sessions(const char *database, Arena *arena, const SessionSummary **sessions,
                       size_t *count, Error *error) {
    Store *store = store_open(database, STORE_READ, error);
    bool read = store && subjects_list(store, arena, sessions, count, error);
    store_close(store);
    return read;
}

bool subjects_session_listing(const char *database, Arena *arena, Listing *listing, Error *error) {
    enum { COLUMNS = 10 };
    static const char *const headings[COLUMNS] = {"subject", "source", "session", "protocol",
                                                  "nth",     "group",  "keys",    "began (UTC)",
                                                  "trials",  "status"};
    const SessionSummary *sessions;
    size_t count;
    if (!subjects_sessions(database, arena, &sessions, &count, error)) return false;
    const char **cells = ARENA_NEW(arena, const char *, (count + 1) * COLUMNS);
    memcpy((void *)cells, (const void *)headings, sizeof headings);
    for (size_t i = 0; i < count; i++)
        fill_session_row(arena, &sessions[i], &cells[(i + 1) * COLUMNS]);
    *listing = (Listing){count + 1, COLUMNS, cells};
    return true;
}

bool subjects_log_listing(const char *database, Arena *arena, Listing *listing, Error *error) {
    enum { COLUMNS = 4 };
    static const char *const headings[COLUMNS] = {"when (UTC)", "action", "subject", "detail"};
    const AuditEntry *entries;
    size_t count;
    Store *store = store_open(database, STORE_READ, error);
    bool read = store && audit_read(store, arena, &entries, &count, error);
    store_close(store);
    if (!read) return false;
    const char **cells = ARENA_NEW(arena, const char *, (count + 1) * COLUMNS);
    memcpy((void *)cells, (const void *)headings, sizeof headings);
    for (size_t i = 0; i < count; i++) {
        const char **row = &cells[(i + 1) * COLUMNS];
        row[0] = subjects_shown_time(arena, entries[i].at);
        row[1] = entries[i].action;
        row[2] = entries[i].subject ? shown_id(arena, entries[i].subject) : "-";
        row[3] = entries[i].detail;
        if (entries[i].text)
            row[3] = arena_printf(arena, "%s: %s", row[3], shown_id(arena, entries[i].text));
    }
    *listing = (Listing){count + 1, COLUMNS, cells};
    return true;
}

bool subjects_remarks(const char *database, Arena *arena, const Remark **remarks, size_t *count,
                      Error *error) {
    Store *store = store_open(database, STORE_READ, error);
    bool read = store && amend_list_remarks(store, arena, remarks, count, error);
    store_close(store);
    return read;
}

bool subjects_remark_listing(const char *database, Arena *arena, Listing *listing, Error *error) {
    enum { COLUMNS = 5 };
    static const char *const headings[COLUMNS] = {"subject", "session", "when (UTC)", "kind",
                                                  "text"};
    const Remark *remarks;
    size_t count;
    if (!subjects_remarks(database, arena, &remarks, &count, error)) return false;
    const char **cells = ARENA_NEW(arena, const char *, (count + 1) * COLUMNS);
    memcpy((void *)cells, (const void *)headings, sizeof headings);
    for (size_t i = 0; i < count; i++) {
        const char **row = &cells[(i + 1) * COLUMNS];
        row[0] = shown_id(arena, remarks[i].subject);
        row[1] = remarks[i].session ? arena_printf(arena, "%d", remarks[i].session) : "all";
        row[2] = subjects_shown_time(arena, remarks[i].at);
        row[3] = remarks[i].action;
        row[4] = shown_id(arena, remarks[i].text);
    }
    *listing = (Listing){count + 1, COLUMNS, cells};
    return true;
}

bool subjects_write_key(const DatasetDef *databases, const char *path, Findings *findings,
                        Error *error) {
    DatasetDef def = *databases;
    def.keep_ids = def.include_pilot = def.include_simulated = true;
    Dataset *dataset = databases_open(&def, findings, error);
    bool ok = dataset && export_write_key(dataset, path, error);
    if (ok) {
        databases_log(dataset, "key", "the link from IDs to codes", findings);
        findings_message(findings, "Wrote the key to %s. Keep it apart from every export.", path);
    }
    dataset_close(dataset);
    return ok;
}
