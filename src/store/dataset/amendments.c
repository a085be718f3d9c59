#include "store/dataset/amendments.h"

#include <string.h>

#include "base/memory.h"
#include "store/database/sql.h"

void amendments_read(Entry *entry, Arena *arena) {
    const SqlValue *subject = VALUES(INTEGER(entry->subject_row));
    size_t count = (size_t)sql_integer(
        entry->store, "SELECT count(*) FROM amendments WHERE subject = ?", subject);
    StoredAmendment *list = ARENA_NEW(arena, StoredAmendment, count);
    Rows rows = sql_rows(entry->store,
                         "SELECT amendments.uid, at, action, text, former_code, sessions.uid "
                         "FROM amendments LEFT JOIN sessions ON sessions.id = session "
                         "WHERE amendments.subject = ?",
                         subject);
    while (entry->amendment_count < count && rows_next(&rows)) {
        StoredAmendment *amendment = &list[entry->amendment_count++];
        amendment->uid = row_copy(&rows, arena);
        amendment->at = row_copy(&rows, arena);
        amendment->action = row_copy(&rows, arena);
        amendment->text = row_copy(&rows, arena);
        amendment->former_code = row_copy_or_null(&rows, arena);
        amendment->session_uid = row_copy_or_null(&rows, arena);
    }
    entry->amendments = list;
}

// An amendment, with whom its file now knows the subject as.
typedef struct {
    StoredAmendment made;
    const char *id, *code, *enrolled_at;
    const Store *store;
} OwnedAmendment;

static int oldest_first(const void *first, const void *second) {
    const OwnedAmendment *a = first, *b = second;
    int order = strcmp(a->made.at, b->made.at);
    return order ? order : strcmp(a->made.uid, b->made.uid);
}

// Each once, oldest first. Release them with free().
static OwnedAmendment *gather(const Entry *entries, size_t entry_count, size_t *count) {
    size_t total = 0;
    for (size_t i = 0; i < entry_count; i++) total += entries[i].amendment_count;
    OwnedAmendment *all = NEW(OwnedAmendment, total), *next = all;
    for (const Entry *entry = entries; entry < entries + entry_count; entry++)
        for (size_t i = 0; i < entry->amendment_count; i++)
            *next++ = (OwnedAmendment){entry->amendments[i], entry->id, entry->session.code,
                                       entry->enrolled_at, entry->store};
    qsort(all, total, sizeof *all, oldest_first);
    *count = 0;
    for (size_t i = 0; i < total; i++)
        if (!*count || oldest_first(&all[i], &all[*count - 1]) != 0) all[(*count)++] = all[i];
    return all;
}

// Another station gave the old ID a code of its own, so nothing says whether that is one person.
static void warn_of_old_id(Catalogue *catalogue, const OwnedAmendment *rename) {
    const Entry *other = NULL;
    for (size_t i = 0; i < catalogue->entry_count; i++) {
        const Entry *entry = &catalogue->entries[i];
        if (strcmp(entry->id, rename->made.text) != 0) continue;
        if (entry->store == rename->store) return; // the ID is rightly someone's there
        if (entry->session.source == SOURCE_SUBJECT &&
            strcmp(entry->enrolled_at, rename->made.at) < 0)
            other = entry;
    }
    if (!other) return;
    text_list_add(&catalogue->warnings,
                  arena_printf(&catalogue->arena,
                               "\"%s\" was renamed to \"%s\" in %s, but not in %s. They are taken "
                               "as two subjects. If they are one, rename them there too.",
                               other->id, rename->id, rename->store->path, other->store->path));
}

void amendments_follow_renames(Catalogue *catalogue) {
    size_t count;
    OwnedAmendment *all = gather(catalogue->entries, catalogue->entry_count, &count);
    for (const OwnedAmendment *rename = all; rename < all + count; rename++) {
        for (size_t i = 0; rename->made.former_code && i < catalogue->entry_count; i++) {
            Entry *entry = &catalogue->entries[i];
            if (strcmp(entry->session.code, rename->made.former_code) != 0) continue;
            entry->id = rename->id;
            entry->session.code = rename->code;
            entry->enrolled_at = rename->enrolled_at;
        }
    }
    for (size_t i = 0; i < count; i++)
        if (all[i].made.former_code) warn_of_old_id(catalogue, &all[i]);
    free(all);
}

static void apply(const StoredAmendment *amendment, Entry *entry, Arena *arena) {
    DatasetSession *session = &entry->session;
    if (amendment->session_uid && strcmp(amendment->session_uid, entry->uid) != 0) return;
    if (strcmp(amendment->action, "exclude") == 0) session->excluded = amendment->text;
    if (strcmp(amendment->action, "include") == 0) session->excluded = NULL;
    if (strcmp(amendment->action, "rename") == 0) entry->former_id = amendment->text;
    if (strcmp(amendment->action, "note") != 0) return;
    session->private_notes =
        session->private_notes
            ? arena_printf(arena, "%s | %s", session->private_notes, amendment->text)
            : amendment->text;
}

void amendments_apply(Entry *entries, size_t count, Arena *arena) {
    size_t amendment_count;
    OwnedAmendment *all = gather(entries, count, &amendment_count);
    for (size_t i = 0; i < amendment_count; i++)
        for (size_t j = 0; j < count; j++) apply(&all[i].made, &entries[j], arena);
    free(all);
}
