// Joins the faces that share a material and move together, so that few draw calls are needed.
#include <assimp/material.h>
#include <string.h>

#include "assets/vehicles/draft.h"
#include "assets/vehicles/import.h"
#include "base/memory.h"

enum { TEXTURE_PIXEL_LIMIT = 128 << 20 };

typedef struct {
    const char **texture_names; // in the order of the vehicle's; the palette's is ""
    size_t pixel_count;
    VehiclePart *paintable; // the largest so far
    double paintable_m2;
} Assembly;

static int compare_parts(const Face *first, const Face *second) {
    if (first->wheel != second->wheel)
        return !first->wheel || (second->wheel && first->wheel < second->wheel) ? -1 : 1;
    if (first->material != second->material) return first->material < second->material ? -1 : 1;
    return first->from_palette - second->from_palette;
}

// Ties are broken, so that every C library's sort gives the same model.
static int compare_faces(const void *a, const void *b) {
    const Face *first = a, *second = b;
    int order = compare_parts(first, second);
    for (int i = 0; i < 3 && order == 0; i++)
        order = (first->corners[i] > second->corners[i]) - (first->corners[i] < second->corners[i]);
    return order;
}

static bool set_texture(Draft *draft, Assembly *assembly, const char *name, VehiclePart *part,
                        Error *error) {
    Vehicle *vehicle = draft->vehicle;
    size_t index = 0;
    while (index < vehicle->texture_count && strcmp(assembly->texture_names[index], name) != 0)
        index++;
    VehicleTexture *texture = &vehicle->textures[index];
    part->texture = texture;
    if (index < vehicle->texture_count) return true;
    assembly->texture_names[vehicle->texture_count++] = name;
    const SourceFile *model = draft->description.model;
    if (!*name)
        *texture = palette_create();
    else if (!import_texture(draft->files, model, draft->scene, name, texture, error))
        return false;
    assembly->pixel_count += (size_t)texture->width * (size_t)texture->height;
    return assembly->pixel_count <= TEXTURE_PIXEL_LIMIT ||
           FAIL_AT(error, model->path, 0,
                   "its textures have over %d million pixels in all. Scale them down.",
                   TEXTURE_PIXEL_LIMIT >> 20);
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
    const Material *material = &draft->materials[faces->material];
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
    return !texture || set_texture(draft, assembly, texture, part, error);
}

static bool check_material_names(Draft *draft, Error *error) {
    const char **names = ARENA_NEW(&draft->arena, const char *, draft->scene->mNumMaterials + 1);
    for (size_t i = 0; i < draft->scene->mNumMaterials; i++) names[i] = draft->materials[i].name;
    return description_check_names(draft->description.painted, names, "material", error) &&
           description_check_names(draft->description.retroreflective, names, "material", error);
}

bool draft_make_parts(Draft *draft, Error *error) {
    if (!check_material_names(draft, error)) return false;
    Face *faces = draft->faces;
    qsort(faces, draft->face_count, sizeof *faces, compare_faces);
    size_t part_count = 1, most_textures = draft->scene->mNumMaterials + 1;
    for (size_t i = 1; i < draft->face_count; i++)
        part_count += compare_parts(&faces[i - 1], &faces[i]) != 0;
    Vehicle *vehicle = draft->vehicle;
    vehicle->parts = NEW(VehiclePart, part_count);
    vehicle->indices = NEW(uint32_t, 3 * draft->face_count);
    vehicle->textures = NEW(VehicleTexture, most_textures);
    Assembly assembly = {.texture_names = ARENA_NEW(&draft->arena, const char *, most_textures)};
    for (size_t first = 0, end = 0; first < draft->face_count; first = end) {
        while (end < draft->face_count && compare_parts(&faces[first], &faces[end]) == 0) end++;
        if (!add_part(draft, &assembly, faces + first, end - first, error)) return false;
    }
    // Where no name tells, the paint goes on the body's largest material.
    if (!draft->description.painted && !vehicle_takes_paint(vehicle) && assembly.paintable)
        assembly.paintable->painted = true;
    return true;
}
