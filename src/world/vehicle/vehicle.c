#include "world/vehicle/vehicle.h"

#include <assimp/cimport.h>

#include "base/memory.h"
#include "world/vehicles/draft.h"
#include "world/vehicles/import.h"

static bool build(Draft *draft, Error *error) {
    draft_read_materials(draft);
    if (!draft_gather_pieces(draft, error)) return false;
    draft_turn(draft);
    return draft_place(draft, error) && draft_find_wheels(draft, error) &&
           draft_make_parts(draft, error);
}

Vehicle *vehicle_load(FileSet *files, const char *name, Error *error) {
    Draft draft = {.files = files, .vehicle = NEW(Vehicle, 1)};
    if (description_read(&draft.description, &draft.arena, files, name, error))
        draft.scene = import_scene(files, draft.description.model, error);
    bool ok = draft.scene && build(&draft, error);
    aiReleaseImport(draft.scene);
    arena_release(&draft.arena);
    if (ok) return draft.vehicle;
    vehicle_destroy(draft.vehicle);
    return NULL;
}

void vehicle_destroy(Vehicle *vehicle) {
    if (!vehicle) return;
    for (size_t i = 0; i < vehicle->texture_count; i++) free(vehicle->textures[i].rgba);
    free(vehicle->textures);
    free(vehicle->wheels);
    free(vehicle->parts);
    free(vehicle->indices);
    free(vehicle->vertices);
    free(vehicle);
}

bool vehicle_takes_paint(const Vehicle *vehicle) {
    for (size_t i = 0; i < vehicle->part_count; i++)
        if (vehicle->parts[i].painted) return true;
    return false;
}

void vehicle_describe(Buffer *out, const Vehicle *vehicle) {
    buffer_printf(out, "It is %.2f m wide, %.1f m long and %.1f m tall, with %zu rolling wheel%s.",
                  vehicle->body_width_m, vehicle->high.y, vehicle->high.z, vehicle->wheel_count,
                  vehicle->wheel_count == 1 ? "" : "s");
    if (vehicle->assumed_forward)
        buffer_printf(out,
                      " Its front is assumed to be at %s: look at a rendered frame, and set "
                      "\"forward\" if it faces you.",
                      vehicle->assumed_forward);
}
