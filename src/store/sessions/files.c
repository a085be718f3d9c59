#include "store/sessions/files.h"

#include <string.h>

#include "base/paths.h"
#include "base/text.h"
#include "store/database/digest.h"
#include "store/database/sql.h"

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
        sql_run(store,
                "INSERT OR IGNORE INTO session_files (session, name, file_name, file) "
                "VALUES (?, ?, ?, ?)",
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

// The length of the blanks, line ends and comma at `place` that a quoted line would not show: those
// around a line's end. A line that only gained or lost its comma is beside the change.
static size_t unseen_length(const char *text, size_t place) {
    const char *from = text + place;
    size_t comma = *from == ',';
    size_t length = comma + strspn(from + comma, " \t\n");
    bool at_an_end = place == 0 || !from[length] || memchr(from, '\n', length);
    return at_an_end ? length : 0;
}

static void describe_text_change(const char *before, const char *now, Buffer *out) {
    size_t old_place = 0, place = 0;
    for (;; old_place++, place++) {
        size_t old_unseen = unseen_length(before, old_place), unseen = unseen_length(now, place);
        if (old_place == 0 || ((old_unseen || !before[old_place]) && (unseen || !now[place]))) {
            old_place += old_unseen;
            place += unseen;
        }
        if (!now[place] || before[old_place] != now[place]) break;
    }
    if (!now[place] && !before[old_place]) {
        buffer_add(out, " changed, in blank lines, or in spaces or commas at its lines' ends.");
        return;
    }
    int line = 1;
    for (size_t i = 0; i < place; i++) line += now[i] == '\n';
    buffer_printf(out, " changed, first at line %d.\n    was: ", line);
    quote_line(before, old_place, out);
    buffer_add(out, "\n    now: ");
    quote_line(now, place, out);
}

static void name_file(const SourceFile *file, Buffer *out) {
    buffer_printf(out, "\n  The %.*s file %s", (int)strcspn(file->name, ":"), file->name,
                  file->path);
}

static void describe_change(const SourceFile *before, const SourceFile *now, Buffer *out) {
    if (now->size == before->size && memcmp(now->bytes, before->bytes, now->size) == 0) return;
    Arena arena = {0};
    Error not_text;
    const char *old_text = text_decode(&arena, before, &not_text);
    const char *new_text = text_decode(&arena, now, &not_text);
    if (!old_text || !new_text) {
        name_file(now, out);
        buffer_printf(out, " changed: it had %zu bytes and has %zu.", before->size, now->size);
    } else if (strcmp(old_text, new_text) != 0) {
        name_file(now, out);
        describe_text_change(old_text, new_text, out);
    }
    arena_release(&arena);
}

static const SourceFile *find_named(const FileSet *files, const char *name, size_t length) {
    for (size_t i = 0; i < file_set_count(files); i++) {
        const SourceFile *file = file_set_at(files, i);
        if (strlen(file->name) == length && memcmp(file->name, name, length) == 0) return file;
    }
    return NULL;
}

// A model's textures are looked for in several places, so they can come and go while it stays.
static void describe_lone_parts(const FileSet *files, const FileSet *other, const char *state,
                                Buffer *out) {
    for (size_t i = 0; i < file_set_count(files); i++) {
        const SourceFile *file = file_set_at(files, i);
        const char *owner_end = strstr(file->name, " > ");
        if (owner_end && find_named(other, file->name, (size_t)(owner_end - file->name)) &&
            !find_named(other, file->name, strlen(file->name))) {
            name_file(file, out);
            buffer_printf(out, " is %s.", state);
        }
    }
}

void files_describe_changes(Store *store, int64_t session, const FileSet *files, Buffer *out) {
    FileSet *stored = files_load(store, session);
    for (size_t i = 0; i < file_set_count(files); i++) {
        const SourceFile *now = file_set_at(files, i);
        const SourceFile *before = find_named(stored, now->name, strlen(now->name));
        if (before) describe_change(before, now, out);
    }
    describe_lone_parts(stored, files, "gone", out);
    describe_lone_parts(files, stored, "new", out);
    file_set_destroy(stored);
}

// Reads the columns sha256 and bytes.
static const char *read_checked_bytes(Rows *rows, size_t *size) {
    const char *sha256 = row_text(rows);
    const char *bytes = row_blob(rows, size);
    Digest digest = digest_of(bytes, *size);
    if (strcmp(digest.hex, sha256) != 0) {
        sql_found_damage(rows->store, "a stored file does not match its checksum");
    }
    return bytes;
}

void files_verify(Store *store) {
    Rows rows = sql_rows(store, "SELECT sha256, bytes FROM files", NULL);
    for (size_t size; rows_next(&rows);) read_checked_bytes(&rows, &size);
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
        file.bytes = read_checked_bytes(&rows, &file.size);
        file_set_add(files, &file);
    }
    return files;
}

void files_drop_unused(Store *store) {
    sql_script(store, "DELETE FROM files WHERE id NOT IN (SELECT file FROM session_files);"
                      "DELETE FROM studies WHERE id NOT IN (SELECT study FROM sessions);");
}
