// Loads each of a model's textures once.
#include <string.h>

#include "assets/vehicles/draft.h"
#include "assets/vehicles/import.h"
#include "base/limits.h"
#include "base/memory.h"

const VehicleTexture *draft_texture(Draft *draft, const char *name, Error *error) {
    Vehicle *vehicle = draft->vehicle;
    if (!vehicle->textures) {
        size_t most = draft->scene->mNumMaterials + 1;
        vehicle->textures = NEW(VehicleTexture, most);
        draft->texture_names = ARENA_NEW(&draft->arena, const char *, most);
    }
    for (size_t i = 0; i < vehicle->texture_count; i++)
        if (strcmp(draft->texture_names[i], name) == 0) return &vehicle->textures[i];
    draft->texture_names[vehicle->texture_count] = name;
    VehicleTexture *texture = &vehicle->textures[vehicle->texture_count++];
    const SourceFile *model = draft->description.model;
    if (!*name)
        *texture = palette_create();
    else if (!import_texture(draft->files, model, draft->scene, name, texture, error))
        return NULL;
    draft->texture_pixels += (size_t)texture->width * (size_t)texture->height;
    if (draft->texture_pixels <= LIMIT_TEXTURE_PIXELS) return texture;
    error_format_at(error, model->path, 0,
                    "its textures have over %d million pixels in all. Scale them down.",
                    LIMIT_TEXTURE_PIXELS >> 20);
    return NULL;
}
