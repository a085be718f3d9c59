// Joins the pieces that share a material and move together, so that few draw calls are needed.
#include <assimp/material.h>
#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "world/vehicles/draft.h"
#include "world/vehicles/import.h"

enum { TEXTURE_PIXEL_LIMIT = 128 << 20 };

typedef struct {
    const char **materials; // NULL-ended
    const char **textures;  // in the order of the vehicle's
    size_t pixel_count;
} Names;

static int compare_pieces(const void *a, const void *b) {
    const Piece *first = a, *second = b;
    if (first->wheel != second->wheel)
        return !first->wheel || (second->wheel && first->wheel < second->wheel) ? -1 : 1;
    if (first->mesh->mMaterialIndex != second->mesh->mMaterialIndex)
        return first->mesh->mMaterialIndex < second->mesh->mMaterialIndex ? -1 : 1;
    return (first->first_vertex > second->first_vertex) -
           (first->first_vertex < second->first_vertex);
}

static double reflectance(float value) {
    return value > 0 ? fmin(value, 1) : 0;
}

static Color color_of(const struct aiMaterial *material) {
    struct aiColor4D color = {0.6F, 0.6F, 0.6F, 1};
    if (aiGetMaterialColor(material, AI_MATKEY_BASE_COLOR, &color) != aiReturn_SUCCESS)
        aiGetMaterialColor(material, AI_MATKEY_COLOR_DIFFUSE, &color);
    return (Color){reflectance(color.r), reflectance(color.g), reflectance(color.b)};
}

static bool set_texture(Draft *draft, Names *names, const struct aiMaterial *material,
                        VehiclePart *part, Error *error) {
    struct aiString name = {0};
    if (aiGetMaterialString(material, AI_MATKEY_TEXTURE(aiTextureType_DIFFUSE, 0), &name) !=
            aiReturn_SUCCESS &&
        aiGetMaterialString(material, AI_MATKEY_TEXTURE(aiTextureType_BASE_COLOR, 0), &name) !=
            aiReturn_SUCCESS)
        return true;
    // Some exporters write black where they mean the texture alone.
    if (color_luminance(part->color) == 0) part->color = (Color){1, 1, 1};
    Vehicle *vehicle = draft->vehicle;
    size_t index = 0;
    while (index < vehicle->texture_count && strcmp(names->textures[index], name.data) != 0)
        index++;
    VehicleTexture *texture = &vehicle->textures[index];
    part->texture = texture;
    if (index < vehicle->texture_count) return true;
    names->textures[vehicle->texture_count++] = arena_text(&draft->arena, name.data);
    const SourceFile *model = draft->description.model;
    if (!import_texture(draft->files, model, draft->scene, name.data, texture, error)) return false;
    names->pixel_count += (size_t)texture->width * (size_t)texture->height;
    return names->pixel_count <= TEXTURE_PIXEL_LIMIT ||
           FAIL_AT(error, model->path, 0,
                   "its textures have over %d million pixels in all. Scale them down.",
                   TEXTURE_PIXEL_LIMIT >> 20);
}

static bool is_named(const Json *list, const char *const *guesses, const char *name) {
    return list ? description_lists(list, name) : description_name_has(name, guesses);
}

static bool begin_part(Draft *draft, Names *names, const Piece *piece, Error *error) {
    static const char *const paints[] = {"paint", "body", NULL};
    static const char *const tapes[] = {"reflective", "reflector", "tape", NULL};
    const Description *description = &draft->description;
    const struct aiMaterial *material = draft->scene->mMaterials[piece->mesh->mMaterialIndex];
    const char *name = names->materials[piece->mesh->mMaterialIndex];
    Vehicle *vehicle = draft->vehicle;
    VehiclePart *part = &vehicle->parts[vehicle->part_count++];
    *part = (VehiclePart){.first_index = vehicle->index_count,
                          .color = color_of(material),
                          .painted = is_named(description->painted, paints, name),
                          .retroreflective = is_named(description->retroreflective, tapes, name),
                          .wheel = piece->wheel};
    return set_texture(draft, names, material, part, error);
}

static void add_triangles(Vehicle *vehicle, const Piece *piece) {
    for (unsigned i = 0; i < piece->mesh->mNumFaces; i++) {
        const struct aiFace *face = &piece->mesh->mFaces[i];
        if (face->mNumIndices != 3) continue;
        for (int corner = 0; corner < 3; corner++)
            vehicle->indices[vehicle->index_count++] =
                (uint32_t)piece->first_vertex +
                face->mIndices[piece->mirrored ? 2 - corner : corner];
    }
    VehiclePart *part = &vehicle->parts[vehicle->part_count - 1];
    part->index_count = vehicle->index_count - part->first_index;
}

static double part_area_m2(const Vehicle *vehicle, const VehiclePart *part) {
    double area_m2 = 0;
    for (size_t i = 0; i < part->index_count; i += 3) {
        Vec3 corners[3];
        for (size_t j = 0; j < 3; j++)
            corners[j] =
                draft_vector(vehicle->vertices[vehicle->indices[part->first_index + i + j]].at);
        Vec3 normal =
            vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
        area_m2 += vec3_length(normal) / 2;
    }
    return area_m2;
}

// Where no name tells, the paint goes on the body's largest material, unless that is a picture.
static void guess_paint(Vehicle *vehicle) {
    VehiclePart *largest = NULL;
    double largest_m2 = 0;
    for (VehiclePart *part = vehicle->parts; part < vehicle->parts + vehicle->part_count; part++) {
        if (part->painted) return;
        double area_m2 = part->wheel ? 0 : part_area_m2(vehicle, part);
        if (area_m2 <= largest_m2) continue;
        largest = part;
        largest_m2 = area_m2;
    }
    if (largest && !largest->texture) largest->painted = true;
}

bool draft_make_parts(Draft *draft, Error *error) {
    const Description *description = &draft->description;
    size_t material_count = draft->scene->mNumMaterials;
    Names names = {.materials = ARENA_NEW(&draft->arena, const char *, material_count + 1),
                   .textures = ARENA_NEW(&draft->arena, const char *, material_count)};
    for (size_t i = 0; i < material_count; i++) {
        struct aiString name = {0};
        aiGetMaterialString(draft->scene->mMaterials[i], AI_MATKEY_NAME, &name);
        names.materials[i] = arena_text(&draft->arena, name.data);
    }
    if (!description_check_names(description->painted, names.materials, "material", error) ||
        !description_check_names(description->retroreflective, names.materials, "material", error))
        return false;

    Vehicle *vehicle = draft->vehicle;
    vehicle->parts = NEW(VehiclePart, draft->piece_count);
    vehicle->textures = NEW(VehicleTexture, material_count);
    qsort(draft->pieces, draft->piece_count, sizeof(Piece), compare_pieces);
    for (size_t i = 0; i < draft->piece_count; i++) {
        const Piece *piece = &draft->pieces[i];
        bool continues = i > 0 && piece[-1].wheel == piece->wheel &&
                         piece[-1].mesh->mMaterialIndex == piece->mesh->mMaterialIndex;
        if (!continues && !begin_part(draft, &names, piece, error)) return false;
        add_triangles(vehicle, piece);
    }
    if (!description->painted) guess_paint(vehicle);
    return true;
}
