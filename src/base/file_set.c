#include "base/file_set.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/buffer.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "os/folder.h"

static const struct {
    const char *word, *folder, *extension;
    size_t size_limit;
} KINDS[] = {
    [FILE_PROTOCOL] = {"protocol", "protocols", ".json", LIMIT_TEXT_FILE_BYTES},
    [FILE_ROAD] = {"road", "roads", ".json", LIMIT_DATA_FILE_BYTES},
    [FILE_VEHICLE] = {"vehicle", "models", ".json", LIMIT_DATA_FILE_BYTES},
    [FILE_LIGHTS] = {"lights", "models/lights", ".json", LIMIT_TEXT_FILE_BYTES},
    [FILE_WIND_FIELD] = {"wind_field", "roads/wind", ".json", LIMIT_DATA_FILE_BYTES},
    [FILE_TERRAIN] = {"terrain", "roads/terrain", ".png", LIMIT_DATA_FILE_BYTES},
    [FILE_FONT] = {"font", NULL, NULL, LIMIT_DATA_FILE_BYTES},
    [FILE_PICTURE] = {"picture", NULL, NULL, LIMIT_DATA_FILE_BYTES},
    [FILE_CONDITIONS] = {"conditions", NULL, NULL, LIMIT_TEXT_FILE_BYTES},
};

struct FileSet {
    Arena arena;
    bool sealed, search_working_folder;
    Edition edition;
    const char *folder; // the protocol's
    const FileSet *earlier;
    const char *superseded;
    const SourceFile **files;
    size_t count, capacity;
};

FileSet *file_set_create(void) {
    FileSet *set = NEW(FileSet, 1);
    set->folder = ".";
    set->edition = EDITION_LATEST;
    return set;
}

FileSet *file_set_create_sealed(void) {
    FileSet *set = file_set_create();
    set->sealed = true;
    return set;
}

void file_set_destroy(FileSet *set) {
    if (!set) return;
    arena_release(&set->arena);
    free((void *)set->files);
    free(set);
}

void file_set_search_working_folder(FileSet *set) {
    set->search_working_folder = true;
}

void file_set_follow(FileSet *set, const FileSet *earlier) {
    set->earlier = earlier;
    set->edition = earlier->edition;
}

const char *file_set_superseded(const FileSet *set) {
    return set->superseded;
}

void file_set_read_as(FileSet *set, Edition edition) {
    set->edition = edition;
}

Edition file_set_edition(const FileSet *set) {
    return set->edition;
}

size_t file_set_count(const FileSet *set) {
    return set->count;
}

const SourceFile *file_set_at(const FileSet *set, size_t index) {
    return set->files[index];
}

const SourceFile *file_set_add(FileSet *set, const SourceFile *file) {
    SourceFile *copy = ARENA_NEW(&set->arena, SourceFile, 1);
    *copy = (SourceFile){arena_text(&set->arena, file->name), arena_text(&set->arena, file->path),
                         arena_text_part(&set->arena, file->bytes, file->size), file->size};
    RESERVE(set->files, set->capacity, set->count + 1);
    set->files[set->count++] = copy;
    return copy;
}

static const char *keep(Arena *arena, char *text) {
    const char *kept = arena_text(arena, text);
    free(text);
    return kept;
}

const char *const *file_kind_bundled_names(Arena *arena, FileKind kind) {
    if (!KINDS[kind].folder) return ARENA_NEW(arena, const char *, 1);
    char **entries = os_folder_list(keep(arena, path_bundled(KINDS[kind].folder)));
    size_t count = 0;
    while (entries[count]) count++;
    const char **names = ARENA_NEW(arena, const char *, count + 1);
    for (size_t i = 0, found = 0; i < count; i++) {
        const char *name = entries[i], *extension = KINDS[kind].extension;
        if (path_has_extension(name, extension))
            names[found++] = arena_text_part(arena, name, strlen(name) - strlen(extension));
    }
    os_folder_list_release(entries);
    return names;
}

static const char *trimmed(Arena *arena, const char *text) {
    while (isspace((unsigned char)*text)) text++;
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1])) length--;
    return arena_text_part(arena, text, length);
}

static const char *bundled_path(Arena *arena, FileKind kind, const char *name) {
    for (const char *const *known = file_kind_bundled_names(arena, kind); *known; known++)
        if (!strcasecmp(*known, name))
            return keep(arena, path_bundled(arena_printf(arena, "%s/%s%s", KINDS[kind].folder,
                                                         *known, KINDS[kind].extension)));
    return NULL;
}

// The only file in the path's folder whose name differs from it in letter case alone.
static const char *path_in_other_case(Arena *arena, const char *path) {
    const char *folder = keep(arena, path_folder(path)), *match = NULL;
    char **entries = os_folder_list(folder);
    int matches = 0;
    for (char **entry = entries; *entry; entry++)
        if (!strcasecmp(*entry, path_file_name(path)) && ++matches == 1)
            match = keep(arena, path_join(folder, *entry));
    os_folder_list_release(entries);
    return matches == 1 ? match : NULL;
}

// Names written on Windows have backslashes, and letters whose case did not matter there.
static const char *existing_path(Arena *arena, const char *folder, const char *name) {
    const char *path = keep(arena, path_join(folder, name));
    if (path_exists(path)) return path;
    char *forward = arena_text(arena, name);
    for (char *slash = forward; (slash = strchr(slash, '\\'));) *slash = '/';
    path = keep(arena, path_join(folder, forward));
    return path_exists(path) ? path : path_in_other_case(arena, path);
}

static const char *locate(const FileSet *set, Arena *arena, FileKind kind, const char *name) {
    const char *bundled = bundled_path(arena, kind, name);
    // A protocol is "a path or a bundled name", so a file of that very name comes first.
    if (bundled && (kind != FILE_PROTOCOL || !path_exists(name) || path_is_folder(name)))
        return bundled;
    const char *path = existing_path(arena, set->folder, name);
    return path || !set->search_working_folder ? path : existing_path(arena, ".", name);
}

static void explain_missing(const FileSet *set, Arena *arena, FileKind kind, const char *name,
                            Error *error) {
    if (!KINDS[kind].folder) {
        error_format(
            error, ERROR_INPUT,
            "the %s file \"%s\" is not there. Put it beside the protocol, or correct the name.",
            KINDS[kind].word, name);
        return;
    }
    Buffer known = {0};
    for (const char *const *each = file_kind_bundled_names(arena, kind); *each; each++)
        buffer_printf(&known, "%s%s", known.length ? ", " : "", *each);
    const char *choice = known.length ? ", or one of: " : ". Nothing is bundled in ";
    if (!known.length) buffer_add(&known, keep(arena, path_bundled(KINDS[kind].folder)));
    error_format(error, ERROR_INPUT,
                 "%s \"%s\" is not bundled, and there is no file %s. Give a file's path%s%s%s.",
                 KINDS[kind].word, name, keep(arena, path_join(set->folder, name)),
                 strcmp(set->folder, ".") ? " from the protocol's folder" : "", choice,
                 buffer_text(&known));
    buffer_release(&known);
}

static const SourceFile *find_named(const FileSet *set, const char *name) {
    for (size_t i = 0; i < set->count; i++)
        if (!strcmp(set->files[i]->name, name)) return set->files[i];
    return NULL;
}

static const SourceFile *find_kept(const FileSet *set, const char *key, Error *error) {
    const SourceFile *file = find_named(set, key);
    if (!file && set->sealed)
        error_format(error, ERROR_INPUT, "the session kept no file \"%s\".", key);
    return file;
}

static bool is_bundled(const char *path) {
    char *folder = path_bundled("");
    bool inside = !strncmp(path, folder, strlen(folder));
    free(folder);
    return inside;
}

// The earlier set's copy of the bundled file at `path`. NULL if it is not bundled, or had no copy.
static const SourceFile *recall(FileSet *set, const char *key, const char *path) {
    const SourceFile *then = set->earlier ? find_named(set->earlier, key) : NULL;
    if (!then || !is_bundled(path) || strcmp(path_file_name(then->path), path_file_name(path)) != 0)
        return NULL;
    const SourceFile *file = file_set_add(set, &(SourceFile){key, path, then->bytes, then->size});
    Error gone;
    size_t size = 0;
    char *now = path_read(path, LIMIT_DATA_FILE_BYTES, &size, &gone);
    bool same = now && size == file->size && memcmp(now, file->bytes, size) == 0;
    if (!same && !set->superseded) set->superseded = file->path;
    free(now);
    return file;
}

static const SourceFile *read_and_keep(FileSet *set, const char *key, const char *path,
                                       size_t size_limit, Error *error) {
    size_t size = 0;
    char *bytes = path_read(path, size_limit, &size, error);
    if (!bytes) return NULL;
    const SourceFile *file = file_set_add(set, &(SourceFile){key, path, bytes, size});
    free(bytes);
    return file;
}

const SourceFile *file_set_open(FileSet *set, FileKind kind, const char *name, Error *error) {
    Arena scratch = {0};
    if (kind != FILE_PROTOCOL || !path_exists(name)) name = trimmed(&scratch, name);
    const char *key = KINDS[kind].word;
    if (kind != FILE_PROTOCOL) key = arena_printf(&scratch, "%s:%s", key, name);
    const SourceFile *file = find_kept(set, key, error);
    if (!file && !set->sealed) {
        const char *path = locate(set, &scratch, kind, name);
        if (path) file = recall(set, key, path);
        if (!path)
            explain_missing(set, &scratch, kind, name, error);
        else if (!file)
            file = read_and_keep(set, key, path, KINDS[kind].size_limit, error);
        if (file && kind == FILE_PROTOCOL) set->folder = keep(&set->arena, path_folder(path));
    }
    arena_release(&scratch);
    return file;
}

const SourceFile *file_set_open_beside(FileSet *set, const SourceFile *parent, const char *name,
                                       Error *error) {
    Arena scratch = {0};
    name = trimmed(&scratch, name);
    const char *key = arena_printf(&scratch, "%s > %s", parent->name, name);
    const SourceFile *file = find_kept(set, key, error);
    const char *folder = keep(&scratch, path_folder(parent->path));
    if (!file) file = recall(set, key, keep(&scratch, path_join(folder, name)));
    if (!file && !set->sealed) {
        const char *path = existing_path(&scratch, folder, name);
        if (path)
            file = read_and_keep(set, key, path, LIMIT_DATA_FILE_BYTES, error);
        else
            error_format_at(error, parent->path, 0,
                            "names \"%s\", which is not there. Put that file beside this one, or "
                            "correct the name.",
                            name);
    }
    arena_release(&scratch);
    return file;
}
