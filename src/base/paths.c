#include "base/paths.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "os/file.h"
#include "os/folder.h"
#include "os/process.h"

static bool is_separator(char c) {
    return c && strchr(OS_PATH_SEPARATORS, c);
}

char *path_join(const char *folder, const char *name) {
    if (os_path_root_length(name) || !*folder || !strcmp(folder, "."))
        return memory_copy_text(name);
    Buffer path = {0};
    buffer_printf(&path, "%s%s%s", folder, is_separator(folder[strlen(folder) - 1]) ? "" : "/",
                  name);
    return path.bytes;
}

char *path_folder(const char *path) {
    size_t length = (size_t)(path_file_name(path) - path);
    if (length == 0) return memory_copy_text(".");
    char *folder = memory_copy_text(path);
    folder[length > os_path_root_length(path) ? length - 1 : length] = '\0';
    return folder;
}

const char *path_file_name(const char *path) {
    const char *name = path + os_path_root_length(path);
    for (const char *at = name; *at; at++)
        if (is_separator(*at)) name = at + 1;
    return name;
}

size_t path_trimmed_length(const char *path) {
    size_t length = strlen(path);
    while (length > os_path_root_length(path) && is_separator(path[length - 1])) length--;
    return length;
}

bool path_has_extension(const char *path, const char *extension) {
    size_t length = strlen(path), wanted = strlen(extension);
    return length >= wanted && !strcasecmp(path + length - wanted, extension);
}

bool path_exists(const char *path) {
    return os_entry(path).kind != OS_ABSENT;
}

bool path_is_folder(const char *path) {
    return os_entry(path).kind == OS_FOLDER;
}

// Built, the data is beside the program; installed, it is one folder up. A system that cannot say
// where the program is gets the place that the build was configured for.
static char *data_folder(void) {
    char *program = os_program_path(), *folder = NULL;
    for (int level = 0; program && !folder && level < 2; level++) {
        char *above = path_folder(program);
        free(program);
        program = above;
        folder = path_join(above, "share/plowlab");
        if (path_is_folder(folder)) break;
        free(folder);
        folder = NULL;
    }
    free(program);
    return folder ? folder : memory_copy_text(PLOWLAB_INSTALLED_DATA);
}

char *path_bundled(const char *name) {
    char *folder = data_folder(), *path = path_join(folder, name);
    free(folder);
    return path;
}

bool path_make_folders(const char *folder, Error *error) {
    char *partial = memory_copy_text(folder);
    int cause = path_is_folder(folder) ? 0 : ENOENT;
    for (size_t i = os_path_root_length(folder) + 1, length = strlen(folder); i <= length; i++) {
        if (folder[i] && !is_separator(folder[i])) continue;
        partial[i] = '\0';
        cause = os_folder_make(partial) ? 0 : errno;
        if (cause && path_is_folder(partial)) cause = 0;
        if (cause) break;
        partial[i] = folder[i];
    }
    free(partial);
    if (!cause) return true;
    return FAIL_AT(error, folder, 0,
                   "cannot make this folder: %s. Choose a place where you may write.",
                   cause == EEXIST ? "a file has its name" : strerror(cause));
}

static bool read_stream(FILE *stream, const char *path, size_t limit, Buffer *bytes, Error *error) {
    // A pipe has no size, so the limit is also kept while reading.
    bool too_large = os_entry(path).size > limit;
    char chunk[1 << 16];
    for (size_t count; !too_large && (count = fread(chunk, 1, sizeof chunk, stream)) > 0;) {
        buffer_add_bytes(bytes, chunk, count);
        too_large = bytes->length > limit;
    }
    if (too_large)
        return FAIL_AT(error, path, 0,
                       "is larger than the limit of %zu MB for a file of its kind. Check that it "
                       "is the right file, or make it smaller.",
                       limit >> 20);
    if (ferror(stream)) return FAIL_AT(error, path, 0, "cannot be read: %s.", strerror(errno));
    return true;
}

char *path_read(const char *path, size_t size_limit, size_t *size, Error *error) {
    if (path_is_folder(path)) {
        error_format_at(error, path, 0, "is a folder. Name a file in it.");
        return NULL;
    }
    FILE *stream = os_open_to_read(path);
    if (!stream) {
        error_format_at(error, path, 0, "cannot be read: %s. Check its name and permissions.",
                        strerror(errno));
        return NULL;
    }
    Buffer bytes = {0};
    buffer_add(&bytes, "");
    if (!read_stream(stream, path, size_limit, &bytes, error)) buffer_release(&bytes);
    fclose(stream);
    if (size) *size = bytes.length;
    return bytes.bytes;
}

static bool write_and_close(FILE *stream, const void *bytes, size_t size) {
    if (!stream) return false;
    bool written = size == 0 || fwrite(bytes, 1, size, stream) == size;
    return fclose(stream) == 0 && written;
}

bool path_write(const char *path, const void *bytes, size_t size, Error *error) {
    // Renaming over a link, a pipe or a device would replace it, so those are written through.
    OsEntryKind there = os_entry_unfollowed(path).kind;
    bool in_place = there != OS_ABSENT && there != OS_FILE;
    Buffer draft = {0};
    buffer_printf(&draft, "%s.%ld.part", path, os_process_id());
    bool written = in_place ? write_and_close(os_open_to_overwrite(path), bytes, size)
                            : write_and_close(os_open_to_overwrite(draft.bytes), bytes, size) &&
                                  os_rename(draft.bytes, path);
    if (!written) {
        error_format(error, ERROR_FAILED,
                     "%s: cannot be written: %s. Choose a folder that exists, has room, and that "
                     "you may write to.",
                     path, strerror(errno));
        os_remove(draft.bytes);
    }
    buffer_release(&draft);
    return written;
}
