#include "store/sessions/files.h"

#include <string.h>

#include "base/paths.h"
#include "store/database/digest.h"
#include "store/database/sql.h"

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
    file_set_read_as(files, (Edition)sql_integer(store, "SELECT reading FROM sessions WHERE id = ?",
                                                 VALUES(INTEGER(session))));
    int64_t edition =
        sql_integer(store, "SELECT reading FROM sessions WHERE id = ?", VALUES(INTEGER(session)));
    if (edition > EDITION_LATEST) sql_found_newer(store, "reads roads and vehicles by later rules");
    file_set_read_as(files, edition < EDITION_FIRST ? EDITION_FIRST : (Edition)edition);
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
