#include "render/prepare/textures.h"

#include <stb_image.h>
#include <stdlib.h>

#include "base/paths.h"

static const struct {
    const char *file;
    SceneryTexture shape; // as scripts/make_scenery.py writes it
} TEXTURES[TEXTURE_COUNT] = {
    [TEXTURE_ROAD] = {"roads/scenery/road.png", {512, 512, true, 9, NULL}},
    [TEXTURE_LAND] = {"roads/scenery/ground.png", {512, 512, true, 9, NULL}},
    // Clouds stand still, and fade out before the horizon foreshortens them.
    [TEXTURE_CLOUDS] = {"roads/scenery/clouds.png", {512, 512, true, 0, NULL}},
    // Past this level, the atlas's pictures would bleed into one another.
    [TEXTURE_TREES] = {"roads/scenery/trees.png", {2048, 640, false, 5, NULL}},
};

bool textures_load(SceneryTextures *textures, TextureName name, Error *error) {
    if (textures->named[name].rgba) return true;
    SceneryTexture texture = TEXTURES[name].shape;
    char *path = path_bundled(TEXTURES[name].file);
    int width = 0, height = 0;
    texture.rgba = stbi_load(path, &width, &height, NULL, 4);
    bool ok = texture.rgba && width == texture.width && height == texture.height;
    if (ok) {
        textures->named[name] = texture;
    } else {
        error_format(error, ERROR_FAILED, "%s is missing or damaged. Install plowlab again.", path);
        stbi_image_free(texture.rgba);
    }
    free(path);
    return ok;
}

void textures_release(SceneryTextures *textures) {
    for (int i = 0; i < TEXTURE_COUNT; i++) stbi_image_free(textures->named[i].rgba);
    *textures = (SceneryTextures){0};
}
