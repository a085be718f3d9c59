// Normals for a mesh that has none. Assimp's own step takes a time that grows faster than the mesh.
#pragma once

#include <assimp/mesh.h>

#define CREASE_DEG 35.0F // an edge that is sharper than this stays sharp

// For each corner of each triangle, the mean of the faces that meet there without a crease. free()
// them.
struct aiVector3D *normals_of_corners(const struct aiMesh *mesh);
