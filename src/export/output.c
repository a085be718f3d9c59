#include "export/output.h"

#include <errno.h>
#include <string.h>

#include "base/memory.h"
#include "base/paths.h"
#include "export/earlier.h"
#include "os/file.h"
#include "os/folder.h"

static const char *join(Output *output, const char *folder, const char *name) {
    return arena_printf(&output->arena, "%s/%s", folder, name);
}

static const char *staged_path(Output *output, const char *name) {
    return arena_printf(&output->arena, "%s/new/%s", output->staging.path, name);
}

bool output_make_parent(const char *path, Error *error) {
    char *parent = path_folder(path);
    bool ok = path_make_folders(parent, error);
    free(parent);
    return ok;
}

static bool fail_to_write(const Output *output, Error *error) {
    bool forbidden = errno == EACCES || errno == EPERM || errno == EROFS;
    return FAIL(error, ERROR_FAILED,
                "%s could not be written (%s), so nothing was exported. %s, or choose "
                "another --out.",
                output->folder, strerror(errno),
                forbidden        ? "Make it writable"
                : errno == EBUSY ? "Close its files"
                                 : "Free some space");
}

static bool refuse_to_overwrite(const Output *output, const char *name, Error *error) {
    return FAIL(error, ERROR_INPUT,
                "%s already exists in %s. Choose another --out, or add --force to replace it.",
                name, output->folder);
}

bool output_begin(Output *output, const ExportDef *def, bool is_private, Error *error) {
    *output = (Output){.replace = def->replace, .is_private = is_private};
    size_t length = path_trimmed_length(def->folder);
    if (!length) return FAIL(error, ERROR_INPUT, "--out is empty. Give it a folder's name.");
    const char *folder = output->folder = arena_text_part(&output->arena, def->folder, length);

    bool exists = path_exists(folder);
    if (exists && !path_is_folder(folder)) {
        return FAIL(error, ERROR_INPUT, "%s is a file. Give --out a folder's name.", folder);
    }
    if (!def->replace && path_exists(join(output, folder, MANIFEST_NAME))) {
        return refuse_to_overwrite(output, "An export", error);
    }
    if (!exists && !output_make_parent(folder, error)) return false;
    // On the same disk as the folder, so that files move into place without being copied.
    char *parent = path_folder(folder);
    bool ok = staging_create(&output->staging, &output->arena, exists ? folder : parent) ||
              fail_to_write(output, error);
    free(parent);
    return ok;
}

bool output_open(Output *output, const char *name, Error *error) {
    const char *path = staged_path(output, name);
    if (!output_make_parent(path, error)) return false;
    output->stream = os_create(path, output->is_private ? OS_PRIVATE : OS_ORDINARY);
    if (!output->stream) return fail_to_write(output, error);
    output->digester = digester_create();
    if (path_has_extension(name, ".gz")) output->gzip = gzip_create();
    RESERVE(output->files, output->file_capacity, output->file_count + 1);
    output->files[output->file_count++] = (OutputFile){.name = arena_text(&output->arena, name)};
    return true;
}

static bool write_bytes(Output *output, Buffer *bytes, Error *error) {
    size_t size = bytes->length;
    digester_add(output->digester, bytes->bytes, size);
    output->files[output->file_count - 1].size += size;
    bool written = fwrite(buffer_text(bytes), 1, size, output->stream) == size;
    buffer_clear(bytes);
    return written || fail_to_write(output, error);
}

bool output_drain(Output *output, Buffer *bytes, Error *error) {
    if (output->gzip) gzip_compress(output->gzip, bytes, false);
    return write_bytes(output, bytes, error);
}

static bool finish_compressing(Output *output, Error *error) {
    Buffer rest = {0};
    gzip_compress(output->gzip, &rest, true);
    gzip_destroy(output->gzip);
    output->gzip = NULL;
    bool written = write_bytes(output, &rest, error);
    buffer_release(&rest);
    return written;
}

bool output_close(Output *output, long row_count, Error *error) {
    if (output->gzip && !finish_compressing(output, error)) return false;
    OutputFile *file = &output->files[output->file_count - 1];
    file->row_count = row_count;
    file->digest = digester_finish(output->digester);
    bool closed = fclose(output->stream) == 0;
    output->stream = NULL;
    return closed || fail_to_write(output, error);
}

bool output_text(Output *output, const char *name, Buffer *text, Error *error) {
    bool ok = output_open(output, name, error) && output_drain(output, text, error) &&
              output_close(output, NOT_A_TABLE, error);
    buffer_release(text);
    return ok;
}

// Renames that can be taken back.
typedef struct {
    struct Move {
        const char *from, *to;
    } * done;
    size_t count, capacity;
} Moves;

static bool move(Output *output, Moves *moves, const char *from, const char *to, Error *error) {
    if (!output_make_parent(to, error)) return false;
    if (!os_rename(from, to)) return fail_to_write(output, error);
    RESERVE(moves->done, moves->capacity, moves->count + 1);
    moves->done[moves->count++] = (struct Move){from, to};
    return true;
}

// Into the hidden folder, which is removed at the end.
static bool move_aside(Output *output, Moves *moves, const char *name, Error *error) {
    const char *path = join(output, output->folder, name);
    OsEntryKind there = os_entry_unfollowed(path).kind;
    if (there == OS_ABSENT) return true;
    if (there == OS_FOLDER) {
        return FAIL(error, ERROR_INPUT, "%s is a folder, and in the way. Choose another --out.",
                    path);
    }
    if (!output->replace) return refuse_to_overwrite(output, name, error);
    const char *aside =
        arena_printf(&output->arena, "%s/old-%zu", output->staging.path, moves->count);
    return move(output, moves, path, aside, error);
}

static void remove_empty_parents(Output *output, const char *path) {
    char *parent = arena_text(&output->arena, path);
    const char *top = parent + strlen(output->folder);
    for (char *slash; (slash = strrchr(parent, '/')) && slash > top;) {
        *slash = '\0';
        if (!os_folder_remove_if_empty(parent)) return;
    }
}

// All of the earlier export goes, since it may hold someone who has withdrawn. The user's own
// files stay. The manifest leaves first and comes last, so it never vouches for a mixture.
static bool swap_files(Output *output, Moves *moves, Error *error) {
    bool ok = move_aside(output, moves, MANIFEST_NAME, error);
    const char *const *earlier =
        ok && moves->count ? manifest_read_names(&output->arena, moves->done[0].to) : NULL;
    for (; ok && earlier && *earlier; earlier++) ok = move_aside(output, moves, *earlier, error);
    for (size_t i = 0; ok && i < output->file_count; i++) {
        ok = move_aside(output, moves, output->files[i].name, error);
    }
    for (size_t i = 0; ok && i < output->file_count; i++) {
        const char *name = output->files[i].name;
        ok = move(output, moves, staged_path(output, name), join(output, output->folder, name),
                  error);
    }
    return ok;
}

static bool commit_into_existing(Output *output, Error *error) {
    Moves moves = {0};
    bool ok = swap_files(output, &moves, error);
    for (size_t i = moves.count; !ok && i-- > 0;) os_rename(moves.done[i].to, moves.done[i].from);
    for (size_t i = 0; i < moves.count; i++) {
        remove_empty_parents(output, ok ? moves.done[i].from : moves.done[i].to);
    }
    free(moves.done);
    return ok;
}

bool output_commit(Output *output, Error *error) {
    if (path_exists(output->folder)) return commit_into_existing(output, error);
    const char *staged = join(output, output->staging.path, "new");
    if (output->is_private) os_make_private(staged);
    return os_rename(staged, output->folder) || fail_to_write(output, error);
}

void output_release(Output *output) {
    if (output->stream) {
        fclose(output->stream);
        digester_finish(output->digester);
    }
    gzip_destroy(output->gzip);
    staging_remove(&output->staging);
    free(output->files);
    arena_release(&output->arena);
}
