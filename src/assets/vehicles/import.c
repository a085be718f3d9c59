#include "assets/vehicles/import.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>
#include <assimp/config.h>
#include <assimp/postprocess.h>
#include <ctype.h>
#include <stb_image.h>
#include <string.h>

#include "assets/vehicles/census.h"
#include "assets/vehicles/normals.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/search.h"
#include "base/text.h"

typedef struct {
    FileSet *files;
    const SourceFile *model;
    Arena arena;
    bool found_companion;
    Error missing; // the first file that was asked for in vain
} Source;

typedef struct {
    struct aiFile file; // first, so that assimp's pointer is ours too
    const char *bytes;
    size_t size, at;
} Stream;

static size_t stream_read(struct aiFile *file, char *into, size_t size, size_t count) {
    Stream *stream = (Stream *)file;
    size_t available = size ? (stream->size - stream->at) / size : 0;
    if (count > available) count = available;
    if (count) memcpy(into, stream->bytes + stream->at, size * count);
    stream->at += size * count;
    return count;
}

static size_t stream_tell(struct aiFile *file) {
    return ((Stream *)file)->at;
}

static size_t stream_size(struct aiFile *file) {
    return ((Stream *)file)->size;
}

static enum aiReturn stream_seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    Stream *stream = (Stream *)file;
    size_t at = offset + (origin == aiOrigin_CUR ? stream->at : 0) +
                (origin == aiOrigin_END ? stream->size : 0);
    if (at > stream->size) return aiReturn_FAILURE;
    stream->at = at;
    return aiReturn_SUCCESS;
}

// glTF writes a space as %20.
static const char *without_escapes(Arena *arena, const char *name) {
    char *plain = arena_text(arena, name), *end = plain;
    for (; *name; name++) {
        *end++ = *name;
        if (*name != '%' || !isxdigit((unsigned char)name[1]) || !isxdigit((unsigned char)name[2]))
            continue;
        end[-1] = (char)strtol((char[]){name[1], name[2], 0}, NULL, 16);
        name += 2;
    }
    *end = '\0';
    return plain;
}

// Exporters often keep the path that a file had on the artist's machine.
static const SourceFile *open_companion(FileSet *files, const SourceFile *model, const char *name,
                                        Error *error) {
    Arena arena = {0};
    while (strncmp(name, "./", 2) == 0) name += 2;
    const char *plain = without_escapes(&arena, name), *base = path_file_name(plain);
    if (strrchr(base, '\\')) base = strrchr(base, '\\') + 1;
    const char *others[] = {plain, base, arena_printf(&arena, "textures/%s", base)};
    const SourceFile *file = file_set_open_beside(files, model, name, error);
    for (size_t i = 0; !file && i < COUNT_OF(others); i++)
        file = file_set_open_beside(files, model, others[i], &(Error){0});
    arena_release(&arena);
    return file;
}

// Assimp knows the model by this name, so that the folder it is in never matters.
static const char *model_name(const SourceFile *model) {
    return path_file_name(model->path);
}

static struct aiFile *stream_open(struct aiFileIO *io, const char *name,
                                  __attribute__((unused)) const char *mode) {
    Source *source = (Source *)io->UserData;
    const SourceFile *file = source->model;
    Error error = {0};
    if (strcmp(path_file_name(name), model_name(file)) != 0) {
        file = open_companion(source->files, source->model, name, &error);
        source->found_companion |= file != NULL;
    }
    const char *bytes = file ? file->bytes : NULL;
    bool is_text = path_has_extension(name, ".obj") || path_has_extension(name, ".mtl") ||
                   path_has_extension(name, ".gltf");
    if (file && is_text) bytes = text_decode(&source->arena, file, &error);
    if (!bytes) {
        if (!source->missing.kind) source->missing = error;
        return NULL;
    }
    Stream *stream = ARENA_NEW(&source->arena, Stream, 1);
    *stream = (Stream){.file = {.ReadProc = stream_read,
                                .TellProc = stream_tell,
                                .FileSizeProc = stream_size,
                                .SeekProc = stream_seek},
                       .bytes = bytes,
                       .size = is_text ? strlen(bytes) : file->size};
    return &stream->file;
}

// Streams go with the source's arena.
static void stream_close(__attribute__((unused)) struct aiFileIO *io,
                         __attribute__((unused)) struct aiFile *file) {
}

// Assimp takes no notice of these, and would read nonsense or lose the textures.
static bool check_gltf_extensions(const SourceFile *model, Error *error) {
    static const char *const unknown[] = {"KHR_mesh_quantization", "EXT_meshopt_compression",
                                          "KHR_texture_basisu", "EXT_texture_webp"};
    static const char key[] = "\"extensionsRequired\"";
    const char *list = search_bytes(model->bytes, model->size, key);
    for (size_t i = 0; list && i < COUNT_OF(unknown); i++)
        if (search_bytes(list, strcspn(list, "]"), unknown[i]))
            return FAIL_AT(error, model->path, 0,
                           "it is compressed with %s, which cannot be read. Export it again "
                           "uncompressed, with PNG or JPEG textures.",
                           unknown[i]);
    return true;
}

bool import_check_triangles(const SourceFile *model, size_t triangles, Error *error) {
    return triangles <= LIMIT_TRIANGLES ||
           FAIL_AT(error, model->path, 0,
                   "the model has %zu triangles or more, and the limit is %d. Simplify it in a "
                   "modelling program, as with Blender's Decimate.",
                   triangles, LIMIT_TRIANGLES);
}

const struct aiScene *import_scene(FileSet *files, const SourceFile *model, Error *error) {
    bool is_first = file_set_edition(files) == EDITION_FIRST;
    if (!check_gltf_extensions(model, error) ||
        (!is_first && !import_check_triangles(model, census_triangles(model), error)))
        return NULL;
    Source source = {.files = files, .model = model};
    struct aiFileIO io = {stream_open, stream_close, (aiUserData)&source};
    struct aiPropertyStore *options = aiCreatePropertyStore();
    aiSetImportPropertyFloat(options, AI_CONFIG_PP_GSN_MAX_SMOOTHING_ANGLE, CREASE_DEG);
    aiSetImportPropertyInteger(options, AI_CONFIG_IMPORT_FBX_PRESERVE_PIVOTS, 0);
    unsigned steps = aiProcess_ValidateDataStructure | aiProcess_Triangulate |
                     aiProcess_SortByPType | aiProcess_GlobalScale;
    if (is_first) steps |= aiProcess_GenSmoothNormals | aiProcess_JoinIdenticalVertices;
    const struct aiScene *scene =
        aiImportFileExWithProperties(model_name(model), steps, &io, options);
    aiReleasePropertyStore(options);
    arena_release(&source.arena);
    // Assimp would carry on in plain grey without an OBJ's materials.
    if (source.missing.kind && !(scene && source.found_companion)) {
        *error = source.missing;
        aiReleaseImport(scene);
        return NULL;
    }
    if (!scene)
        error_format_at(error, model->path, 0,
                        "this model cannot be read (%s). Export it again as OBJ, glTF 2 or FBX.",
                        aiGetErrorString());
    return scene;
}

static bool decode_image(const void *bytes, size_t size, const SourceFile *model, const char *name,
                         VehicleTexture *texture, Error *error) {
    int width = 0, height = 0, channels = 0;
    if (stbi_info_from_memory(bytes, (int)size, &width, &height, &channels) &&
        (width > LIMIT_IMAGE_SIDE_PX || height > LIMIT_IMAGE_SIDE_PX))
        return FAIL_AT(error, model->path, 0,
                       "its texture \"%s\" is %d by %d pixels, and the limit is %d. Scale it down.",
                       name, width, height, LIMIT_IMAGE_SIDE_PX);
    texture->rgba =
        stbi_load_from_memory(bytes, (int)size, &texture->width, &texture->height, &channels, 4);
    if (texture->rgba && texture->width > 0 && texture->height > 0) return true;
    return FAIL_AT(error, model->path, 0,
                   "its texture \"%s\" cannot be read. Save it again as PNG or JPEG.", name);
}

// A material names an embedded image as "*N", or by the file that it came from.
static const struct aiTexture *embedded_image(const struct aiScene *scene, const char *name) {
    for (unsigned i = 0; i < scene->mNumTextures; i++)
        if (*name == '*' ? strtoul(name + 1, NULL, 10) == i
                         : strcmp(path_file_name(scene->mTextures[i]->mFilename.data),
                                  path_file_name(name)) == 0)
            return scene->mTextures[i];
    return NULL;
}

bool import_texture(FileSet *files, const SourceFile *model, const struct aiScene *scene,
                    const char *name, VehicleTexture *texture, Error *error) {
    // These formats embed whole image files, which assimp marks with a height of 0.
    const struct aiTexture *image = embedded_image(scene, name);
    if (image && image->mHeight == 0)
        return decode_image(image->pcData, image->mWidth, model, name, texture, error);
    const SourceFile *file = open_companion(files, model, name, error);
    return file && decode_image(file->bytes, file->size, model, name, texture, error);
}
