// Flattens a model's tree of nodes into one list of vertices.
#include <assimp/cimport.h>

#include "assets/vehicles/draft.h"
#include "assets/vehicles/import.h"
#include "assets/vehicles/normals.h"
#include "assets/vehicles/weld.h"
#include "base/limits.h"
#include "base/memory.h"

enum { NODE_LIMIT = 20000 };

typedef struct {
    const struct aiNode *node, *wheel_node;
    struct aiMatrix4x4 to_model;
    bool hidden;
} Visit;

static bool names_a_wheel(const Description *description, const char *name) {
    static const char *const wheels[] = {"wheel", "tyre", "tire", NULL};
    static const char *const others[] = {"steering", "spare", "arch",  "well",
                                         "entire",   "house", "guard", NULL};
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
        const Json *hidden = draft->description.hidden;
        visit->hidden |= hidden && description_lists(hidden, visit->node->mName.data);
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
    bool shows = !visit->hidden && material_cover(&draft->materials[mesh->mMaterialIndex], 1) > 0;
    return shows && mesh->mPrimitiveTypes & aiPrimitiveType_TRIANGLE ? mesh : NULL;
}

static Vec3 combine(const Vec3 columns[3], struct aiVector3D v) {
    return vec3_step(vec3_step(vec3_scale(columns[0], v.x), columns[1], v.y), columns[2], v.z);
}

static Vec3 place_of(const Visit *visit, struct aiVector3D at) {
    aiTransformVecByMatrix4(&at, &visit->to_model);
    return (Vec3){at.x, at.y, at.z};
}

static void add_visit_bounds(Bounds *bounds, const Draft *draft, const Visit *visit) {
    for (unsigned i = 0; i < visit->node->mNumMeshes; i++) {
        const struct aiMesh *mesh = triangles_of(draft, visit, i);
        for (unsigned j = 0; mesh && j < mesh->mNumVertices; j++)
            bounds_add(bounds, place_of(visit, mesh->mVertices[j]));
    }
}

// The area of a part that is flat, else 0.
static double flat_area(Bounds bounds) {
    if (bounds.low.x > bounds.high.x) return 0;
    Vec3 size = bounds_size(bounds);
    bool is_flat = fmin(size.x, fmin(size.y, size.z)) < 0.002 * vec3_length(size);
    return is_flat ? size.x * size.y + size.y * size.z + size.z * size.x : 0;
}

// Models often stand on a floor or a painted shadow: a flat part wider and longer than the rest.
static bool hide_ground(const Draft *draft, Visit *visits, size_t count) {
    Visit *ground = NULL;
    Bounds largest = BOUNDS_EMPTY, rest = BOUNDS_EMPTY;
    for (size_t i = 0; i < count; i++) {
        Bounds own = BOUNDS_EMPTY;
        add_visit_bounds(&own, draft, &visits[i]);
        if (flat_area(own) <= flat_area(largest)) continue;
        ground = &visits[i];
        largest = own;
    }
    if (!ground) return false;
    for (size_t i = 0; i < count; i++)
        if (&visits[i] != ground) add_visit_bounds(&rest, draft, &visits[i]);
    Vec3 past = vec3_step(bounds_size(largest), bounds_size(rest), -1.03);
    ground->hidden = (past.x > 0) + (past.y > 0) + (past.z > 0) == 2;
    return ground->hidden;
}

// Normals go by the cofactors, which keeps them square to a stretched surface.
typedef struct {
    const Visit *visit;
    const struct aiMesh *mesh;
    Vec3 cofactors[3];
    bool mirrored;
} Instance;

static Instance instance_of(const Visit *visit, const struct aiMesh *mesh) {
    const struct aiMatrix4x4 *m = &visit->to_model;
    const Vec3 x = {m->a1, m->b1, m->c1}, y = {m->a2, m->b2, m->c2}, z = {m->a3, m->b3, m->c3};
    return (Instance){visit,
                      mesh,
                      {vec3_cross(y, z), vec3_cross(z, x), vec3_cross(x, y)},
                      vec3_dot(x, vec3_cross(y, z)) < 0};
}

static bool make_vertex(const Draft *draft, const Instance *instance, unsigned index,
                        struct aiVector3D own_normal, VehicleVertex *vertex) {
    const struct aiMesh *mesh = instance->mesh;
    *vertex = (VehicleVertex){0};
    Vec3 at = place_of(instance->visit, mesh->mVertices[index]);
    if (!(vec3_length(at) < 1e12)) return false;
    Vec3 normal = vec3_unit(combine(instance->cofactors, own_normal));
    if (!isfinite(vec3_length(normal))) normal = (Vec3){0, 0, 1};
    draft_store(vertex->at, at);
    draft_store(vertex->normal, vec3_scale(normal, instance->mirrored ? -1 : 1));
    const DraftMaterial *material = &draft->materials[mesh->mMaterialIndex];
    const struct aiVector3D *uvs = mesh->mTextureCoords[material->uv_set];
    if (!uvs) uvs = mesh->mTextureCoords[0];
    if (!uvs) return true;
    material_map_uv(material, uvs[index], vertex->uv);
    return fabsf(vertex->uv[0]) + fabsf(vertex->uv[1]) < 1e5F;
}

// `normals` has one for each vertex, or else for each corner.
static bool add_faces(Draft *draft, const Instance *instance, const struct aiVector3D *normals,
                      bool by_corner, Weld *weld) {
    const struct aiMesh *mesh = instance->mesh;
    const Face like = {.material = mesh->mMaterialIndex,
                       .from_palette = palette_colors_mesh(draft, mesh),
                       .cover = material_cover(&draft->materials[mesh->mMaterialIndex], 1)};
    for (size_t i = 0; i < mesh->mNumFaces; i++) {
        const struct aiFace *source = &mesh->mFaces[i];
        if (source->mNumIndices != 3) continue;
        Face *face = &draft->faces[draft->face_count++];
        *face = like;
        for (size_t corner = 0; corner < 3; corner++) {
            unsigned index = source->mIndices[corner];
            VehicleVertex vertex;
            if (!make_vertex(draft, instance, index, normals[by_corner ? 3 * i + corner : index],
                             &vertex))
                return false;
            if (like.from_palette) palette_find_face(draft, mesh, source, vertex.uv);
            face->corners[instance->mirrored ? 2 - corner : corner] =
                (uint32_t)draft->vehicle->vertex_count + weld_add(weld, &vertex);
        }
    }
    return true;
}

static bool add_piece(Draft *draft, const Visit *visit, const struct aiMesh *mesh) {
    Vehicle *vehicle = draft->vehicle;
    Instance instance = instance_of(visit, mesh);
    bool lacks_normals = !mesh->mNormals;
    struct aiVector3D *normals = lacks_normals ? normals_of_corners(mesh) : mesh->mNormals;
    Weld weld = weld_create(vehicle->vertices + vehicle->vertex_count, sizeof(VehicleVertex),
                            3 * (size_t)mesh->mNumFaces);
    bool ok = add_faces(draft, &instance, normals, lacks_normals, &weld);
    draft->pieces[draft->piece_count++] = (Piece){
        mesh, visit->node, visit->wheel_node, vehicle->vertex_count, .vertex_count = weld.count};
    vehicle->vertex_count += weld.count;
    weld_destroy(&weld);
    if (lacks_normals) free(normals);
    return ok;
}

// A mesh counts at each node that shows it.
static bool make_room(Draft *draft, const Visit *visits, size_t count, Error *error) {
    size_t pieces = 0, triangles = 0;
    for (size_t i = 0; i < count; i++) {
        for (unsigned j = 0; j < visits[i].node->mNumMeshes; j++) {
            const struct aiMesh *mesh = triangles_of(draft, &visits[i], j);
            if (!mesh) continue;
            pieces++;
            triangles += mesh->mNumFaces;
        }
    }
    const SourceFile *model = draft->description.model;
    if (triangles == 0)
        return FAIL_AT(error, model->path, 0,
                       "the model has no faces that show. Export it again with its meshes.");
    if (!import_check_triangles(model, triangles, error)) return false;
    if (pieces > NODE_LIMIT)
        return FAIL_AT(error, model->path, 0, "the model has over %d meshes. Join some.",
                       NODE_LIMIT);
    draft->pieces = ARENA_NEW(&draft->arena, Piece, pieces);
    draft->vehicle->vertices = NEW(VehicleVertex, 3 * triangles);
    draft->faces = ARENA_NEW(&draft->arena, Face, triangles);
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
        !description_check_names(draft->description.hidden, names, "part", error))
        return false;
    if (!make_room(draft, visits, count, error)) return false;
    if (hide_ground(draft, visits, count)) hide_ground(draft, visits, count); // a shadow on a floor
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
