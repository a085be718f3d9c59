// The files that a study is made of. Each is read once and kept, so that the very bytes that were
// used can be stored with a session, compared on resuming, and served again for a replay.
#pragma once

#include <stddef.h>

#include "base/arena.h"

typedef enum {
    FILE_PROTOCOL,   // protocols/NAME.json
    FILE_ROAD,       // roads/NAME.json
    FILE_VEHICLE,    // models/NAME.json
    FILE_LIGHTS,     // models/lights/NAME.json
    FILE_WIND_FIELD, // roads/wind/NAME.json
    FILE_TERRAIN,    // roads/terrain/NAME.png
    FILE_FONT,       // none is bundled
    FILE_PICTURE,    // likewise
    FILE_CONDITIONS, // likewise
} FileKind;

typedef struct {
    const char *name;  // the same on any machine: "protocol", "road:straight", "vehicle:a/b.obj"
    const char *path;  // for messages, and for its extension
    const char *bytes; // with a NUL after them
    size_t size;
} SourceFile;

typedef struct FileSet FileSet;

// The rules by which roads and vehicles are read. A stored session keeps its edition, so that it
// replays and resumes with what its subject saw. A change to what an accepted file gives needs a
// new edition, and keeps the old rule for the earlier ones.
typedef enum { EDITION_FIRST = 1, EDITION_SECOND, EDITION_LATEST = EDITION_SECOND } Edition;

FileSet *file_set_create(void); // of the latest edition
// A set that never touches the disk: it serves only what file_set_add gave it.
FileSet *file_set_create_sealed(void);
void file_set_destroy(FileSet *set);
const SourceFile *file_set_add(FileSet *set, const SourceFile *file); // copies it

// `name` is a path or a bundled name. Once a protocol is open, paths are relative to it. A set has
// one protocol, which later calls return whatever the name. Files live as long as the set.
const SourceFile *file_set_open(FileSet *set, FileKind kind, const char *name, Error *error);
// A file that another one names, such as a model's texture.
const SourceFile *file_set_open_beside(FileSet *set, const SourceFile *parent, const char *name,
                                       Error *error);
// Lets a path that is not beside the protocol be found in the working folder, as one typed on the
// command line should be.
void file_set_search_working_folder(FileSet *set);
// For a session that began with `earlier`, which must outlive the set. An upgrade may have changed
// the bundled files and the edition since, so those are taken from it. The user's own files are
// not.
void file_set_follow(FileSet *set, const FileSet *earlier);
// The path of a bundled file whose earlier copy differs and was taken, or NULL.
const char *file_set_superseded(const FileSet *set);
void file_set_read_as(FileSet *set, Edition edition);
Edition file_set_edition(const FileSet *set);
size_t file_set_count(const FileSet *set);
const SourceFile *file_set_at(const FileSet *set, size_t index);

// The names of the bundled files of a kind, sorted and ended by NULL.
const char *const *file_kind_bundled_names(Arena *arena, FileKind kind);
