#include "assets/vehicles/census.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "base/paths.h"
#include "base/search.h"
#include "base/text.h"

static uint32_t little_endian_at(const char *at) {
    const unsigned char *bytes = (const unsigned char *)at;
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static size_t count_obj(const char *at) {
    size_t triangles = 0;
    while (*at) {
        while (is_blank(*at) || *at == '\n') at++;
        bool is_face = *at == 'f' && is_blank(at[1]);
        size_t corners = 0;
        for (; is_face && *at && *at != '\n' && *at != '#'; at++)
            corners += is_blank(at[0]) && (at[1] == '-' || (at[1] >= '0' && at[1] <= '9'));
        if (corners > 2) triangles += corners - 2;
        at += strcspn(at, "\n");
    }
    return triangles;
}

// 0 for anything but a count.
static size_t count_in(const Json *value) {
    return value && value->type == JSON_NUMBER && value->number > 0 && value->number <= UINT32_MAX
               ? (size_t)value->number
               : 0;
}

static const Json *first_of(const Json *object, const char *key) {
    const Json *list = json_member(object, key);
    return list ? list->first : NULL;
}

static size_t count_gltf(Arena *arena, const SourceFile *file) {
    enum { TRIANGLES = 4 }; // the modes below it are points and lines, and above it strips and fans
    const Json *root = json_read_foreign(arena, file, &(Error){0});
    const Json *accessors = json_member(root, "accessors");
    if (!accessors) return 0;
    size_t *lengths = ARENA_NEW(arena, size_t, accessors->count), triangles = 0, i = 0;
    for (const Json *accessor = accessors->first; accessor; accessor = accessor->next)
        lengths[i++] = count_in(json_member(accessor, "count"));
    for (const Json *mesh = first_of(root, "meshes"); mesh; mesh = mesh->next) {
        for (const Json *part = first_of(mesh, "primitives"); part; part = part->next) {
            const Json *given = json_member(part, "mode"), *corners = json_member(part, "indices");
            if (!corners) corners = json_member(json_member(part, "attributes"), "POSITION");
            size_t mode = given ? count_in(given) : TRIANGLES, index = count_in(corners);
            size_t length = corners && index < accessors->count ? lengths[index] : 0;
            if (mode >= TRIANGLES && length > 2)
                triangles += mode == TRIANGLES ? length / 3 : length - 2;
        }
    }
    return triangles;
}

// Its JSON comes first, after a header that ends in that chunk's length and type.
static size_t count_glb(Arena *arena, const SourceFile *model) {
    enum { LENGTH_AT = 12, JSON_AT = 20 };
    if (model->size < JSON_AT) return 0;
    size_t length = little_endian_at(model->bytes + LENGTH_AT);
    if (length > model->size - JSON_AT) return 0;
    return count_gltf(arena, &(SourceFile){model->name, model->path,
                                           arena_text_part(arena, model->bytes + JSON_AT, length),
                                           length});
}

// Each mesh lists its corners under this name: as ": *N" in text, or as 'i' and a 32-bit N. A
// triangle takes three of them at most.
static size_t count_fbx(const SourceFile *model) {
    static const char NAME[] = "PolygonVertexIndex";
    const char *at = model->bytes, *end = at + model->size;
    size_t triangles = 0;
    while ((at = search_bytes(at, (size_t)(end - at), NAME))) {
        at += strlen(NAME);
        if (end - at < 5) break;
        if (*at == 'i') triangles += little_endian_at(at + 1) / 3;
        if (strncmp(at, ": *", 3) == 0) triangles += (uint32_t)strtoul(at + 3, NULL, 10) / 3;
    }
    return triangles;
}

size_t census_triangles(const SourceFile *model) {
    if (path_has_extension(model->path, ".fbx")) return count_fbx(model);
    Arena arena = {0};
    size_t triangles = 0;
    const char *text = NULL;
    if (path_has_extension(model->path, ".glb"))
        triangles = count_glb(&arena, model);
    else if (path_has_extension(model->path, ".gltf"))
        triangles = count_gltf(&arena, model);
    else if ((text = text_decode(&arena, model, &(Error){0})))
        triangles = count_obj(text);
    arena_release(&arena);
    return triangles;
}
