#include "store/subjects/amend.h"

#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "store/database/audit.h"
#include "store/database/lock.h"
#include "store/sessions/records.h"

typedef struct {
    const char *action;
    int64_t subject;
    int session; // its number, or 0
    const char *text, *former_code;
} Amendment;

// It shares its uid with its entry in the log. It is dated after every earlier one, even if the
// clock was set back, since the latest decides.
static void record(Store *store, Amendment amendment) {
    char detail[32];
    snprintf(detail, sizeof detail, amendment.former_code ? "former ID" : "all sessions");
    if (amendment.session) snprintf(detail, sizeof detail, "session %d", amendment.session);
    audit_add(store, amendment.action, amendment.subject, detail);
    sql_run(store,
            "INSERT INTO amendments (uid, subject, session, at, action, text, former_code) "
            "SELECT uid, subject, "
            "(SELECT id FROM sessions WHERE subject = audit.subject AND number = ?), "
            "max(at, ifnull((SELECT strftime('%Y-%m-%dT%H:%M:%fZ', max(at), '+0.001 seconds') "
            "FROM amendments), '')), action, ?, ? FROM audit WHERE id = last_insert_rowid()",
            VALUES(INTEGER(amendment.session), TEXT(amendment.text), TEXT(amendment.former_code)));
}

// The lowest number that both subjects have a session of, or 0.
static int first_clash(Store *store, int64_t a, int64_t b) {
    return (int)sql_integer(store,
                            "SELECT number FROM sessions WHERE subject IN (?, ?) "
                            "GROUP BY number HAVING count(*) > 1 ORDER BY number",
                            VALUES(INTEGER(a), INTEGER(b)));
}

static bool move_sessions(Store *store, const Subject *from, const Subject *to, bool join,
                          Error *error) {
    if (from->withdrawn || to->withdrawn)
        return FAIL(error, ERROR_INPUT,
                    "%s already has a subject \"%s\", and \"%s\" has withdrawn. Choose another ID.",
                    store->path, to->id, from->withdrawn ? from->id : to->id);
    int clash = first_clash(store, from->row, to->row);
    if (clash && !join)
        return FAIL(error, ERROR_INPUT,
                    "%s already has a subject \"%s\", and both have a session %d. Choose another "
                    "ID. If they are one person, add --join, which cannot be undone.",
                    store->path, to->id, clash);
    if (!lock_check_idle(store, from->row, error)) return false;
    const SqlValue *both = VALUES(INTEGER(from->row), INTEGER(to->row));
    for (; clash; clash = first_clash(store, from->row, to->row))
        sql_run(store,
                "UPDATE sessions SET number = "
                "(SELECT max(number) + 1 FROM sessions WHERE subject IN (?1, ?2)) "
                "WHERE subject = ?1 AND number = ?3",
                VALUES(both[0], both[1], INTEGER(clash)));
    sql_run(store, "UPDATE sessions SET subject = ?2 WHERE subject = ?1", both);
    sql_run(store, "UPDATE amendments SET subject = ?2 WHERE subject = ?1", both);
    sql_run(store, "UPDATE audit SET subject = ?2 WHERE subject = ?1", both);
    sql_run(store, "DELETE FROM subjects WHERE id = ?", both);
    return true;
}

bool amend_rename(Store *store, const Subject *subject, const char *new_id, bool join, bool *joined,
                  Error *error) {
    if (!subject_check_id(new_id, error)) return false;
    if (strcmp(new_id, subject->id) == 0)
        return FAIL(error, ERROR_INPUT, "The subject's ID is already \"%s\".", new_id);
    Arena arena = {0};
    Subject holder = *subject;
    sql_begin_write(store);
    *joined = subject_by_id(store, &arena, subject->source, new_id, &holder);
    bool ok = !*joined || move_sessions(store, subject, &holder, join, error);
    sql_run(store, "UPDATE subjects SET typed_id = ? WHERE id = ?",
            VALUES(TEXT(new_id), INTEGER(holder.row)));
    record(store, (Amendment){"rename", holder.row, 0, subject->id, subject->code});
    arena_release(&arena);
    return sql_end(store, ok, error);
}

static bool check_text(const char *text, const char *what, Error *error) {
    const char *end = text;
    for (size_t size; (size = text_space_size(end));) end += size;
    const char *fault = !text_is_utf8(text)                    ? "is not UTF-8 text"
                        : !*end                                ? "is blank"
                        : strlen(text) > AMENDMENT_LIMIT_BYTES ? "is too long"
                                                               : NULL;
    return !fault || FAIL(error, ERROR_INPUT, "The %s %s. Give one of 1 to %d bytes.", what, fault,
                          AMENDMENT_LIMIT_BYTES);
}

bool amend_exclude(Store *store, const Subject *subject, int session, const char *reason,
                   Error *error) {
    if (reason && !check_text(reason, "reason", error)) return false;
    sql_begin_write(store);
    record(store, (Amendment){reason ? "exclude" : "include", subject->row, session,
                              reason ? reason : "", NULL});
    return sql_end(store, true, error);
}

bool amend_note(Store *store, const Subject *subject, int session, const char *text, Error *error) {
    if (!check_text(text, "note", error)) return false;
    sql_begin_write(store);
    record(store, (Amendment){"note", subject->row, session, text, NULL});
    return sql_end(store, true, error);
}

bool amend_list_remarks(Store *store, Arena *arena, const Remark **remarks, size_t *count,
                        Error *error) {
    sql_begin_read(store);
    size_t most = (size_t)sql_integer(store, "SELECT count(*) FROM amendments", NULL);
    Remark *list = ARENA_NEW(arena, Remark, most);
    Rows rows = sql_rows(
        store,
        "SELECT typed_id, number, at, action, text FROM amendments AS own "
        "JOIN subjects ON subjects.id = own.subject LEFT JOIN sessions ON sessions.id = session "
        "WHERE action = 'note' OR (action = 'exclude' AND at = (SELECT max(at) " EXCLUSIONS ")) "
        "ORDER BY typed_id, at",
        NULL);
    for (*count = 0; *count < most && rows_next(&rows); ++*count) {
        Remark *remark = &list[*count];
        remark->subject = row_copy(&rows, arena);
        remark->session = row_int(&rows);
        remark->at = row_copy(&rows, arena);
        remark->action = row_copy(&rows, arena);
        remark->text = row_copy(&rows, arena);
    }
    *remarks = list;
    return sql_end(store, true, error);
}
