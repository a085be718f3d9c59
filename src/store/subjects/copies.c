#include "store/subjects/copies.h"

#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "os/file.h"
#include "os/folder.h"
#include "store/database/digest.h"
#include "store/database/migrate.h"
#include "store/database/sql.h"
#include "store/subjects/withdraw.h"

enum { SEARCH_DEPTH = 2 };

typedef struct {
    Store *store;
    const Subject *subject;
    Arena *arena;
    DatabaseCopy *found;
    size_t count, capacity;
} CopySearch;

// Whether the code was the subject's, perhaps before a rename joined two IDs.
static bool was_theirs(const CopySearch *search, const char *code) {
    Digest theirs = digest_of(search->subject->code, strlen(search->subject->code));
    Digest other = digest_of(code, strlen(code));
    return sql_integer(search->store,
                       "SELECT 1 FROM erased AS a JOIN erased AS b USING (person) "
                       "WHERE a.code_sha256 = ? AND b.code_sha256 = ?",
                       VALUES(TEXT(theirs.hex), TEXT(other.hex)));
}

typedef enum { NOT_THERE, THERE_BY_CODE, MAYBE_THERE } Presence;

// Only a code proves who it is: in an old copy, the ID may be somebody else's.
static Presence look_in(const CopySearch *search, Store *copy, Subject *there) {
    Presence presence = NOT_THERE;
    Error unreadable;
    sql_begin_read(copy);
    Rows rows = sql_rows(copy, "SELECT id, typed_id, code FROM subjects WHERE source = ?",
                         VALUES(TEXT(data_source_name(search->subject->source))));
    while (presence != THERE_BY_CODE && rows_next(&rows)) {
        *there = (Subject){.row = row_integer(&rows), .source = search->subject->source};
        if (strcmp(row_text(&rows), search->subject->id) == 0) presence = MAYBE_THERE;
        there->code = row_copy(&rows, search->arena);
        if (was_theirs(search, there->code)) presence = THERE_BY_CODE;
    }
    return sql_end(copy, true, &unreadable) ? presence : MAYBE_THERE;
}

// Without store_open, so that a backup stays in the format that its release can open.
static void examine(CopySearch *search, const char *path) {
    Error unusable;
    Subject there;
    Store *copy = store_connect(path, &unusable);
    Presence presence = copy ? look_in(search, copy, &there) : MAYBE_THERE;
    bool erased = false;
    while (presence == THERE_BY_CODE && migrate_made_backup(search->store, path) &&
           (erased = withdraw_erase(copy, &there, search->subject->code, &unusable)))
        presence = look_in(search, copy, &there);
    store_close(copy);
    if (presence == NOT_THERE && !erased) return;
    RESERVE(search->found, search->capacity, search->count + 1);
    search->found[search->count++] = (DatabaseCopy){arena_text(search->arena, path), erased};
}

static void search_folder(CopySearch *search, const char *folder, int depth) {
    char **names = os_folder_list(folder);
    for (char **name = names; *name; name++) {
        char *path = path_join(folder, *name);
        OsEntryKind kind = os_entry_unfollowed(path).kind;
        if (kind == OS_FOLDER && depth > 0) search_folder(search, path, depth - 1);
        if (kind == OS_FILE && strcmp(path, store_real_path(search->store)) != 0 &&
            (store_recognises(path) || migrate_made_backup(search->store, path)))
            examine(search, path);
        free(path);
    }
    os_folder_list_release(names);
}

const DatabaseCopy *copies_follow_erasure(Store *store, const Subject *subject, Arena *arena) {
    CopySearch search = {.store = store, .subject = subject, .arena = arena};
    char *folder = path_folder(store_real_path(store));
    search_folder(&search, folder, SEARCH_DEPTH);
    free(folder);
    DatabaseCopy *copies = ARENA_NEW(arena, DatabaseCopy, search.count + 1);
    for (size_t i = 0; i < search.count; i++) copies[i] = search.found[i];
    free(search.found);
    return copies;
}
