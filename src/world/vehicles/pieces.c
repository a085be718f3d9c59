// Flattens a model's tree of nodes into one list of vertices.
#include <assimp/cimport.h>

#include "base/limits.h"
#include "base/memory.h"
#include "world/vehicles/draft.h"

enum { NODE_LIMIT = 20000 };

typedef struct {
    const struct aiNode *node, *wheel_node;
    struct aiMatrix4x4 to_model;
} Visit;

static bool names_a_wheel(const Description *description, const char *name) {
    static const char *const wheels[] = {"wheel", "tyre", "tire", NULL};
    static const char *const others[] = {"steering", "spare", "arch", "well", "entire", NULL};
    if (description->wheels) return description_lists(description->wheels, name);
    return description_name_has(name, wheels) && !description_name_has(name, others);
}

// Parents come before their children. Returns 0 past the limit.
static size_t list_nodes(const Draft *draft, Visit *visits) {
    const struct aiNode *root = draft->scene->mRootNode;
    size_t count = 1;
    visits[0] = (Visit){.node = root, .to_model = root->mTransformation};
    for (size_t i = 0; i < count; i++) {
        Visit *visit = &visits[i];
        if (names_a_wheel(&draft->description, visit->node->mName.data))
            visit->wheel_node = visit->node;
        for (unsigned j = 0; j < visit->node->mNumChildren; j++) {
            if (count == NODE_LIMIT) return 0;
            Visit *child = &visits[count++];
            *child = *visit;
            child->node = visit->node->mChildren[j];
            aiMultiplyMatrix4(&child->to_model, &child->node->mTransformation);
        }
    }
    return count;
}

static const struct aiMesh *triangles_of(const Draft *draft, const Visit *visit, unsigned index) {
    const struct aiMesh *mesh = draft->scene->mMeshes[visit->node->mMeshes[index]];
    return mesh->mPrimitiveTypes & aiPrimitiveType_TRIANGLE && mesh->mNormals ? mesh : NULL;
}

static Vec3 combine(const Vec3 columns[3], struct aiVector3D v) {
    return vec3_step(vec3_step(vec3_scale(columns[0], v.x), columns[1], v.y), columns[2], v.z);
}

static bool add_piece(Draft *draft, const Visit *visit, const struct aiMesh *mesh) {
    const struct aiMatrix4x4 *m = &visit->to_model;
    const Vec3 axes[] = {{m->a1, m->b1, m->c1}, {m->a2, m->b2, m->c2}, {m->a3, m->b3, m->c3}};
    // Normals go by the cofactors, which keeps them square to a stretched surface.
    const Vec3 cofactors[] = {vec3_cross(axes[1], axes[2]), vec3_cross(axes[2], axes[0]),
                              vec3_cross(axes[0], axes[1])};
    bool mirrored = vec3_dot(axes[0], cofactors[0]) < 0;
    Vehicle *vehicle = draft->vehicle;
    draft->pieces[draft->piece_count++] = (Piece){.mesh = mesh,
                                                  .wheel_node = visit->wheel_node,
                                                  .first_vertex = vehicle->vertex_count,
                                                  .mirrored = mirrored};
    for (unsigned i = 0; i < mesh->mNumVertices; i++) {
        VehicleVertex *vertex = &vehicle->vertices[vehicle->vertex_count++];
        Vec3 at = vec3_add(combine(axes, mesh->mVertices[i]), (Vec3){m->a4, m->b4, m->c4});
        if (!(vec3_length(at) < 1e12)) return false;
        Vec3 normal = vec3_unit(combine(cofactors, mesh->mNormals[i]));
        if (!isfinite(vec3_length(normal))) normal = (Vec3){0, 0, 1};
        draft_store(vertex->at, at);
        draft_store(vertex->normal, vec3_scale(normal, mirrored ? -1 : 1));
        if (!mesh->mTextureCoords[0]) continue;
        vertex->uv[0] = mesh->mTextureCoords[0][i].x;
        vertex->uv[1] = mesh->mTextureCoords[0][i].y;
        if (!(fabsf(vertex->uv[0]) + fabsf(vertex->uv[1]) < 1e5F)) return false;
    }
    return true;
}

static bool make_room(Draft *draft, const Visit *visits, size_t count, Error *error) {
    size_t pieces = 0, vertices = 0, triangles = 0;
    for (size_t i = 0; i < count; i++) {
        for (unsigned j = 0; j < visits[i].node->mNumMeshes; j++) {
            const struct aiMesh *mesh = triangles_of(draft, &visits[i], j);
            if (!mesh) continue;
            pieces++;
            vertices += mesh->mNumVertices;
            triangles += mesh->mNumFaces;
        }
    }
    const char *path = draft->description.model->path;
    if (triangles == 0)
        return FAIL_AT(error, path, 0, "the model has no faces. Export it again with its meshes.");
    if (triangles > LIMIT_TRIANGLES || vertices > 3 * LIMIT_TRIANGLES || pieces > NODE_LIMIT)
        return FAIL_AT(error, path, 0,
                       "the model has %zu triangles in %zu meshes, and the limits are %d and %d. "
                       "Simplify it in a modelling program.",
                       triangles, pieces, LIMIT_TRIANGLES, NODE_LIMIT);
    draft->pieces = ARENA_NEW(&draft->arena, Piece, pieces);
    draft->vehicle->vertices = NEW(VehicleVertex, vertices);
    draft->vehicle->indices = NEW(uint32_t, 3 * triangles);
    return true;
}

bool draft_gather_pieces(Draft *draft, Error *error) {
    const char *path = draft->description.model->path;
    Visit *visits = ARENA_NEW(&draft->arena, Visit, NODE_LIMIT);
    size_t count = list_nodes(draft, visits);
    if (count == 0)
        return FAIL_AT(error, path, 0, "the model has over %d parts. Join some.", NODE_LIMIT);
    const char **names = ARENA_NEW(&draft->arena, const char *, count + 1);
    for (size_t i = 0; i < count; i++) names[i] = visits[i].node->mName.data;
    if (!description_check_names(draft->description.wheels, names, "part", error) ||
        !make_room(draft, visits, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        for (unsigned j = 0; j < visits[i].node->mNumMeshes; j++) {
            const struct aiMesh *mesh = triangles_of(draft, &visits[i], j);
            if (mesh && !add_piece(draft, &visits[i], mesh))
                return FAIL_AT(error, path, 0,
                               "the part \"%s\" has coordinates that are huge or not numbers. "
                               "Export the model again.",
                               names[i]);
        }
    }
    return true;
}
