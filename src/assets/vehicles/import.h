// Reads a model with assimp. Every byte comes through the FileSet, so that a replay needs no disk.
#pragma once

#include <assimp/scene.h>

#include "base/file_set.h"
#include "world/vehicle/vehicle.h"

bool import_check_triangles(const SourceFile *model, size_t triangles, Error *error);
// Triangles, under the model's own tree of nodes. Release it with aiReleaseImport.
const struct aiScene *import_scene(FileSet *files, const SourceFile *model, Error *error);
// `name` is as a material gives it: a file, or an image inside the model. free() the pixels.
bool import_texture(FileSet *files, const SourceFile *model, const struct aiScene *scene,
                    const char *name, VehicleTexture *texture, Error *error);
