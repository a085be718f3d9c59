// What the renderer can use of a model's materials and vertex colours.
#include <assimp/GltfMaterial.h>
#include <assimp/material.h>
#include <string.h>

#include "assets/vehicles/draft.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/paths.h"

// The palette holds every colour with this many sRGB levels in each channel.
enum { LEVELS = 64, PALETTE_SIDE = 512 };
// What shows through glass is the vehicle's unlit inside.
#define CLEAREST_GLASS 0.08

static double reflectance(float value) {
    return value > 0 ? fmin(value, 1) : 0;
}

// False for a material that is not glTF's.
static bool read_alpha_mode(const struct aiMaterial *source, float alpha, DraftMaterial *material) {
    struct aiString mode = {0};
    float cutoff = 0.5F;
    if (aiGetMaterialString(source, AI_MATKEY_GLTF_ALPHAMODE, &mode) != aiReturn_SUCCESS)
        return false;
    aiGetMaterialFloatArray(source, AI_MATKEY_GLTF_ALPHACUTOFF, &cutoff, NULL);
    material->alpha_mode = strcmp(mode.data, "MASK") == 0    ? ALPHA_MASK
                           : strcmp(mode.data, "BLEND") == 0 ? ALPHA_BLEND
                                                             : ALPHA_OPAQUE;
    material->alpha = reflectance(alpha);
    material->alpha_cutoff = cutoff;
    return true;
}

int material_cover(const DraftMaterial *material, double texture_alpha) {
    double alpha = material->alpha * texture_alpha;
    if (material->alpha_mode == ALPHA_BLEND) return (int)lround(FULL_COVER * alpha);
    return material->alpha_mode == ALPHA_MASK && alpha < material->alpha_cutoff ? 0 : FULL_COVER;
}

// Of glass that has no alpha mode, and so is drawn dark.
static double opacity_of(const struct aiMaterial *source, bool heeds_opacity) {
    float opacity = 1, transmission = 0;
    if (heeds_opacity) aiGetMaterialFloatArray(source, AI_MATKEY_OPACITY, &opacity, NULL);
    aiGetMaterialFloatArray(source, AI_MATKEY_TRANSMISSION_FACTOR, &transmission, NULL);
    // Exporters disagree on which way opacity runs, so 0 is as likely to mean solid.
    return fmax((opacity > 0 ? reflectance(opacity) : 1) * (1 - reflectance(transmission)),
                CLEAREST_GLASS);
}

static void find_texture(Arena *arena, const struct aiMaterial *source, DraftMaterial *material) {
    static const enum aiTextureType types[] = {aiTextureType_DIFFUSE, aiTextureType_BASE_COLOR};
    for (size_t i = 0; i < COUNT_OF(types) && !material->texture; i++) {
        struct aiString name = {0};
        int uv_set = 0;
        aiGetMaterialString(source, AI_MATKEY_TEXTURE(types[i], 0), &name);
        aiGetMaterialIntegerArray(source, AI_MATKEY_UVWSRC(types[i], 0), &uv_set, NULL);
        unsigned floats = sizeof material->uv_transform / sizeof(float);
        aiGetMaterialFloatArray(source, AI_MATKEY_UVTRANSFORM(types[i], 0),
                                (float *)&material->uv_transform, &floats);
        if (name.length) material->texture = arena_text(arena, name.data);
        if (uv_set > 0 && uv_set < AI_MAX_NUMBER_OF_TEXTURECOORDS) material->uv_set = uv_set;
    }
}

static DraftMaterial material_of(Arena *arena, const struct aiMaterial *source, Edition edition) {
    struct aiString name = {0};
    struct aiColor4D color = {0.6F, 0.6F, 0.6F, 1};
    aiGetMaterialString(source, AI_MATKEY_NAME, &name);
    if (aiGetMaterialColor(source, AI_MATKEY_BASE_COLOR, &color) != aiReturn_SUCCESS)
        aiGetMaterialColor(source, AI_MATKEY_COLOR_DIFFUSE, &color);
    DraftMaterial material = {
        .name = arena_text(arena, name.data),
        .color = {reflectance(color.r), reflectance(color.g), reflectance(color.b)},
        .uv_transform.mScaling = {1, 1},
    };
    bool has_mode = edition != EDITION_FIRST && read_alpha_mode(source, color.a, &material);
    double opacity = opacity_of(source, !has_mode);
    material.is_glass = opacity * material_cover(&material, 1) < 0.9 * FULL_COVER;
    find_texture(arena, source, &material);
    // Some exporters write black where they mean the texture alone.
    if (material.texture && color_luminance(material.color) == 0) material.color = (Color){1, 1, 1};
    material.color = color_scale(material.color, opacity);
    return material;
}

void draft_read_materials(Draft *draft) {
    draft->materials = ARENA_NEW(&draft->arena, DraftMaterial, draft->scene->mNumMaterials);
    for (unsigned i = 0; i < draft->scene->mNumMaterials; i++)
        draft->materials[i] =
            material_of(&draft->arena, draft->scene->mMaterials[i], draft->edition);
}

// Assimp's own step for this misplaces a scaled picture. So its translation is turned back into
// glTF's offset, and KHR_texture_transform's formula applied.
void material_map_uv(const DraftMaterial *material, struct aiVector3D given, float uv[2]) {
    struct aiVector2D scale = material->uv_transform.mScaling;
    struct aiVector2D shift = material->uv_transform.mTranslation;
    float cosine = cosf(material->uv_transform.mRotation);
    float sine = -sinf(material->uv_transform.mRotation);
    float right = shift.x - scale.x * (sine - cosine + 1) / 2;
    float down = 1 - scale.y - shift.y + scale.y * (sine + cosine - 1) / 2;
    float u = scale.x * given.x, v = scale.y * (1 - given.y);
    uv[0] = right + cosine * u + sine * v;
    uv[1] = down - sine * u + cosine * v;
}

// Under a texture or a coloured material, or when all white or black, they are an artist's masks.
bool palette_colors_mesh(const Draft *draft, const struct aiMesh *mesh) {
    const DraftMaterial *material = &draft->materials[mesh->mMaterialIndex];
    Color own = material->color;
    if (!mesh->mColors[0] || material->texture || fabs(own.r - own.g) + fabs(own.g - own.b) > 0.05)
        return false;
    bool all_white = true, all_black = true;
    for (unsigned i = 0; i < mesh->mNumVertices; i++) {
        struct aiColor4D color = mesh->mColors[0][i];
        all_white &= color.r + color.g + color.b > 2.99F;
        all_black &= color.r + color.g + color.b == 0;
    }
    return !all_white && !all_black;
}

void palette_find_face(const Draft *draft, const struct aiMesh *mesh, const struct aiFace *face,
                       float uv[2]) {
    const char *path = draft->description.model->path;
    bool is_linear = path_has_extension(path, ".gltf") || path_has_extension(path, ".glb");
    double means[3] = {0};
    for (int corner = 0; corner < 3; corner++) {
        struct aiColor4D color = mesh->mColors[0][face->mIndices[corner]];
        means[0] += reflectance(color.r) / 3;
        means[1] += reflectance(color.g) / 3;
        means[2] += reflectance(color.b) / 3;
    }
    long index = 0;
    for (int i = 0; i < 3; i++)
        index = LEVELS * index +
                lround((LEVELS - 1) * (is_linear ? linear_to_srgb(means[i]) : means[i]));
    long row = index / PALETTE_SIDE, column = index % PALETTE_SIDE;
    uv[0] = ((float)column + 0.5F) / PALETTE_SIDE;
    uv[1] = ((float)row + 0.5F) / PALETTE_SIDE;
}

VehicleTexture palette_create(void) {
    const size_t count = (size_t)PALETTE_SIDE * PALETTE_SIDE;
    VehicleTexture palette = {PALETTE_SIDE, PALETTE_SIDE, NEW(uint8_t, 4 * count)};
    for (size_t i = 0; i < count; i++) {
        const size_t levels[] = {i / LEVELS / LEVELS, i / LEVELS % LEVELS, i % LEVELS, LEVELS - 1};
        for (size_t j = 0; j < 4; j++)
            palette.rgba[4 * i + j] = (uint8_t)lround(255.0 * (double)levels[j] / (LEVELS - 1));
    }
    return palette;
}
