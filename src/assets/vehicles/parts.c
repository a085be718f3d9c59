// Joins the faces that share a material and move together, so that few draw calls are needed.
#include <assimp/material.h>
#include <string.h>

#include "assets/vehicles/draft.h"
#include "base/memory.h"

typedef struct {
    VehiclePart *paintable; // the largest so far
    double paintable_m2;
} Assembly;

static int compare_parts(const Face *first, const Face *second) {
    if (first->wheel != second->wheel)
        return !first->wheel || (second->wheel && first->wheel < second->wheel) ? -1 : 1;
    if (first->material != second->material) return first->material < second->material ? -1 : 1;
    if (first->cover != second->cover) return second->cover - first->cover;
    return first->from_palette - second->from_palette;
}

// Neighbouring faces that belong to one part.
typedef struct {
    const Face *first;
    size_t count;
} FaceRun;

// Ties are broken, so that every C library's sort gives the same model.
static int compare_runs(const void *a, const void *b) {
    const Face *first = ((const FaceRun *)a)->first, *second = ((const FaceRun *)b)->first;
    int order = compare_parts(first, second);
    return order ? order : (first > second) - (first < second);
}

// A mesh is mostly one run, so there are few to sort.
static Face *faces_by_part(Draft *draft) {
    FaceRun *runs = NEW(FaceRun, draft->face_count);
    size_t count = 0;
    for (const Face *face = draft->faces; face < draft->faces + draft->face_count; face++) {
        if (!count || compare_parts(face - 1, face) != 0) runs[count++].first = face;
        runs[count - 1].count++;
    }
    qsort(runs, count, sizeof *runs, compare_runs);
    Face *faces = ARENA_NEW(&draft->arena, Face, draft->face_count);
    for (size_t i = 0, filled = 0; i < count; filled += runs[i++].count)
        memcpy(faces + filled, runs[i].first, runs[i].count * sizeof *faces);
    free(runs);
    return faces;
}

static bool is_named(const Json *list, const char *const *guesses, const char *name) {
    return list ? description_lists(list, name) : description_name_has(name, guesses);
}

static double face_area_m2(const Vehicle *vehicle, const Face *face) {
    Vec3 at[3];
    for (size_t i = 0; i < 3; i++) at[i] = draft_vector(vehicle->vertices[face->corners[i]].at);
    return vec3_length(vec3_cross(vec3_sub(at[1], at[0]), vec3_sub(at[2], at[0]))) / 2;
}

static bool add_part(Draft *draft, Assembly *assembly, const Face *faces, size_t count,
                     Error *error) {
    static const char *const paints[] = {"paint", "body", NULL};
    static const char *const tapes[] = {"reflective", "reflector", "tape", NULL};
    const Description *description = &draft->description;
    const DraftMaterial *material = &draft->materials[faces->material];
    const char *texture = faces->from_palette ? "" : material->texture;
    Vehicle *vehicle = draft->vehicle;
    VehiclePart *part = &vehicle->parts[vehicle->part_count++];
    *part = (VehiclePart){.first_index = vehicle->index_count,
                          .index_count = 3 * count,
                          .color = material->color,
                          // Paint would tint a picture, so that is done only when asked for.
                          .painted = is_named(description->painted, paints, material->name) &&
                                     (description->painted || !texture),
                          .retroreflective =
                              is_named(description->retroreflective, tapes, material->name),
                          .clearness = FULL_COVER - faces->cover,
                          .wheel = faces->wheel};
    if (texture && strcmp(material->name, AI_DEFAULT_MATERIAL_NAME) == 0)
        part->color = (Color){1, 1, 1};
    double area_m2 = 0;
    for (const Face *face = faces; face < faces + count; face++) {
        for (int i = 0; i < 3; i++) vehicle->indices[vehicle->index_count++] = face->corners[i];
        area_m2 += face_area_m2(vehicle, face);
    }
    if (!part->wheel && !material->is_glass && area_m2 > assembly->paintable_m2) {
        assembly->paintable = texture ? NULL : part;
        assembly->paintable_m2 = area_m2;
    }
    if (texture) part->texture = draft_texture(draft, texture, error);
    return !texture || part->texture;
}

static bool check_material_names(Draft *draft, Error *error) {
    const char **names = ARENA_NEW(&draft->arena, const char *, draft->scene->mNumMaterials + 1);
    for (size_t i = 0; i < draft->scene->mNumMaterials; i++) names[i] = draft->materials[i].name;
    return description_check_names(draft->description.painted, names, "material", error) &&
           description_check_names(draft->description.retroreflective, names, "material", error);
}

bool draft_make_parts(Draft *draft, Error *error) {
    if (!check_material_names(draft, error)) return false;
    Face *faces = faces_by_part(draft);
    size_t part_count = 1;
    for (size_t i = 1; i < draft->face_count; i++)
        part_count += compare_parts(&faces[i - 1], &faces[i]) != 0;
    Vehicle *vehicle = draft->vehicle;
    vehicle->parts = NEW(VehiclePart, part_count);
    vehicle->indices = NEW(uint32_t, 3 * draft->face_count);
    Assembly assembly = {0};
    for (size_t first = 0, end = 0; first < draft->face_count; first = end) {
        while (end < draft->face_count && compare_parts(&faces[first], &faces[end]) == 0) end++;
        if (!add_part(draft, &assembly, faces + first, end - first, error)) return false;
    }
    // Where no name tells, the paint goes on the body's largest material.
    if (!draft->description.painted && !vehicle_takes_paint(vehicle) && assembly.paintable)
        assembly.paintable->painted = true;
    return true;
}
