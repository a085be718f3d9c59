#include "store/files.h"

#include <string.h>

#include "base/paths.h"
#include "base/text.h"
#include "store/digest.h"
#include "store/sql.h"

enum { QUOTE_BEFORE_BYTES = 40, QUOTE_BYTES = 80 };

void files_save(Store *store, int64_t session, const FileSet *files, size_t first) {
    for (size_t i = first; i < file_set_count(files); i++) {
        const SourceFile *file = file_set_at(files, i);
        Digest digest = digest_of(file->bytes, file->size);
        int64_t id =
            sql_integer(store, "SELECT id FROM files WHERE sha256 = ?", VALUES(TEXT(digest.hex)));
        if (!id) {
            id = sql_insert(store, "INSERT INTO files (sha256, bytes) VALUES (?, ?)",
                            VALUES(TEXT(digest.hex), BLOB(file->bytes, file->size)));
        }
        sql_run(store, "INSERT OR IGNORE INTO session_files VALUES (?, ?, ?, ?)",
                VALUES(INTEGER(session), TEXT(file->name), TEXT(path_file_name(file->path)),
                       INTEGER(id)));
    }
}

static bool continues_a_character(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

// The part of a line around `place`.
static void quote_line(const char *text, size_t place, Buffer *out) {
    size_t from = place;
    while (from > 0 && text[from - 1] != '\n' &&
           (place - from < QUOTE_BEFORE_BYTES || continues_a_character(text[from]))) {
        from--;
    }
    from += strspn(text + from, " \t");
    size_t to = from;
    while (text[to] && text[to] != '\n' &&
           (to - from < QUOTE_BYTES || continues_a_character(text[to]))) {
        to++;
    }
    if (to == from) buffer_add(out, "(nothing)");
    buffer_add_bytes(out, text + from, to - from);
}

static void describe_text_change(const char *before, const char *now, Buffer *out) {
    size_t place = 0;
    int line = 1;
    for (; before[place] && before[place] == now[place]; place++) line += now[place] == '\n';
    if (before[place] == now[place]) {
        buffer_add(out, " was saved again with another encoding or other line ends.");
        return;
    }
    buffer_printf(out, " changed, first at line %d.\n    was: ", line);
    quote_line(before, place, out);
    buffer_add(out, "\n    now: ");
    quote_line(now, place, out);
}

static void describe_change(const SourceFile *before, const SourceFile *now, Buffer *out) {
    int kind_length = (int)strcspn(now->name, ":");
    buffer_printf(out, "\n  The %.*s file %s", kind_length, now->name, now->path);
    Arena arena = {0};
    Error not_text;
    const char *old_text = text_decode(&arena, before, &not_text);
    const char *new_text = text_decode(&arena, now, &not_text);
    if (old_text && new_text) {
        describe_text_change(old_text, new_text, out);
    } else {
        buffer_printf(out, " changed: it had %zu bytes and has %zu.", before->size, now->size);
    }
    arena_release(&arena);
}

void files_describe_changes(Store *store, int64_t session, const FileSet *files, Buffer *out) {
    FileSet *stored = files_load(store, session);
    for (size_t i = 0; i < file_set_count(files); i++) {
        for (size_t j = 0; j < file_set_count(stored); j++) {
            const SourceFile *now = file_set_at(files, i), *before = file_set_at(stored, j);
            if (strcmp(now->name, before->name) != 0) continue;
            if (now->size != before->size || memcmp(now->bytes, before->bytes, now->size) != 0) {
                describe_change(before, now, out);
            }
        }
    }
    file_set_destroy(stored);
}

FileSet *files_load(Store *store, int64_t session) {
    FileSet *files = file_set_create_sealed();
    Rows rows = sql_rows(store,
                         "SELECT name, file_name, sha256, bytes FROM session_files "
                         "JOIN files ON files.id = file WHERE session = ? "
                         "ORDER BY session_files.rowid",
                         VALUES(INTEGER(session)));
    while (rows_next(&rows)) {
        SourceFile file;
        file.name = row_text(&rows);
        file.path = row_text(&rows);
        const char *sha256 = row_text(&rows);
        file.bytes = row_blob(&rows, &file.size);
        Digest digest = digest_of(file.bytes, file.size);
        if (strcmp(digest.hex, sha256) != 0) {
            sql_found_damage(store, "a stored file does not match its checksum");
        }
        file_set_add(files, &file);
    }
    return files;
}

void files_drop_unused(Store *store) {
    sql_script(store, "DELETE FROM files WHERE id NOT IN (SELECT file FROM session_files);"
                      "DELETE FROM studies WHERE id NOT IN (SELECT study FROM sessions);");
}
