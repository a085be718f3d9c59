#include "assets/vehicles/shells.h"

#include "assets/vehicles/weld.h"
#include "base/memory.h"

// A union-find forest in which every parent has a lower number than its children.
static uint32_t root_of(uint32_t *parents, uint32_t vertex) {
    while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
}

static void join(uint32_t *parents, uint32_t a, uint32_t b) {
    a = root_of(parents, a);
    b = root_of(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
}

// A crease or a seam doubles its vertices, so those at one place are joined too.
static uint32_t *join_vertices(Draft *draft) {
    const Vehicle *vehicle = draft->vehicle;
    uint32_t *parents = ARENA_NEW(&draft->arena, uint32_t, vehicle->vertex_count);
    struct aiVector3D *places = NEW(struct aiVector3D, vehicle->vertex_count);
    uint32_t *first_there = NEW(uint32_t, vehicle->vertex_count);
    Weld weld = weld_create(places, sizeof *places, vehicle->vertex_count);
    for (uint32_t i = 0; i < vehicle->vertex_count; i++) {
        const float *at = vehicle->vertices[i].at;
        size_t known = weld.count, place = weld_add_place(&weld, at[0], at[1], at[2]);
        if (place == known) first_there[place] = i;
        parents[i] = first_there[place];
    }
    weld_destroy(&weld);
    free(first_there);
    free(places);
    for (size_t i = 0; i < draft->face_count; i++) {
        const uint32_t *corners = draft->faces[i].corners;
        join(parents, corners[0], corners[1]);
        join(parents, corners[0], corners[2]);
    }
    return parents;
}

Shells shells_find(Draft *draft) {
    const Vehicle *vehicle = draft->vehicle;
    Shells shells = {.of_vertex = join_vertices(draft)};
    // Parents come first, so each has traded its own parent for a shell by the time it is asked.
    for (uint32_t i = 0; i < vehicle->vertex_count; i++) {
        uint32_t parent = shells.of_vertex[i];
        shells.of_vertex[i] = parent == i ? (uint32_t)shells.count++ : shells.of_vertex[parent];
    }
    shells.bounds = ARENA_NEW(&draft->arena, Bounds, shells.count);
    shells.reach_m = ARENA_NEW(&draft->arena, double, shells.count);
    for (size_t i = 0; i < shells.count; i++) shells.bounds[i] = BOUNDS_EMPTY;
    for (size_t i = 0; i < vehicle->vertex_count; i++)
        bounds_add(&shells.bounds[shells.of_vertex[i]], draft_vector(vehicle->vertices[i].at));
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        uint32_t shell = shells.of_vertex[i];
        Vec3 offset =
            vec3_sub(draft_vector(vehicle->vertices[i].at), bounds_middle(shells.bounds[shell]));
        shells.reach_m[shell] = fmax(shells.reach_m[shell], hypot(offset.y, offset.z));
    }
    return shells;
}
