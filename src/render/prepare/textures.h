// The scenery's pictures, from roads/scenery/.
#pragma once

#include <stdint.h>

#include "base/error.h"

typedef enum {
    TEXTURE_ROAD,   // where snow lies last, the asphalt's shade, and where water lies last
    TEXTURE_LAND,   // the same for soil
    TEXTURE_CLOUDS, // where cloud comes last, its thickness, and how much it faces the light
    TEXTURE_TREES,  // needles, snow and bark, each times the alpha
    TEXTURE_COUNT
} TextureName;

typedef struct {
    int width, height; // powers of two, if it is tiled
    bool tiled;        // or else it is clamped to its edges
    int last_level;    // of its mipmaps
    uint8_t *rgba;     // NULL until it is loaded; the first row is v = 0
} SceneryTexture;

// It starts as {0}.
typedef struct {
    SceneryTexture named[TEXTURE_COUNT];
} SceneryTextures;

// Does nothing if it is already loaded.
bool textures_load(SceneryTextures *textures, TextureName name, Error *error);
void textures_release(SceneryTextures *textures);
