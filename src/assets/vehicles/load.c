#include "assets/vehicles/load.h"

#include <assimp/cimport.h>

#include "assets/vehicles/draft.h"
#include "assets/vehicles/import.h"
#include "base/memory.h"

static bool build(Draft *draft, Error *error) {
    draft_read_materials(draft);
    if (!draft_gather_pieces(draft, error)) return false;
    draft_turn(draft);
    return draft_place(draft, error) && draft_find_wheels(draft, error) &&
           draft_cut_out(draft, error) && draft_make_parts(draft, error);
}

Vehicle *vehicle_load(FileSet *files, const char *name, Error *error) {
    Draft draft = {.files = files, .edition = file_set_edition(files), .vehicle = NEW(Vehicle, 1)};
    if (description_read(&draft.description, &draft.arena, files, name, error))
        draft.scene = import_scene(files, draft.description.model, error);
    bool ok = draft.scene && build(&draft, error);
    aiReleaseImport(draft.scene);
    arena_release(&draft.arena);
    if (ok) return draft.vehicle;
    vehicle_destroy(draft.vehicle);
    return NULL;
}
