#include "assets/vehicles/normals.h"

#include <assert.h>

#include "assets/vehicles/weld.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/vec3.h"

// Thousands of faces can meet in the middle of a disc, and an even sample of them does as well.
enum { MOST_NEIGHBOURS = 64 };

static Vec3 vector_of(struct aiVector3D v) {
    return (Vec3){v.x, v.y, v.z};
}

static Vec3 *normals_of_faces(const struct aiMesh *mesh) {
    Vec3 *normals = NEW(Vec3, mesh->mNumFaces);
    for (size_t i = 0; i < mesh->mNumFaces; i++) {
        const unsigned *corners = mesh->mFaces[i].mIndices;
        assert(mesh->mFaces[i].mNumIndices == 3); // points and lines were sorted into other meshes
        Vec3 first = vector_of(mesh->mVertices[corners[0]]);
        Vec3 across = vec3_cross(vec3_sub(vector_of(mesh->mVertices[corners[1]]), first),
                                 vec3_sub(vector_of(mesh->mVertices[corners[2]]), first));
        if (vec3_length(across) > 0) normals[i] = vec3_scale(across, 1 / vec3_length(across));
    }
    return normals;
}

// The corners that lie at each place: those of place i are from starts[i] up to starts[i + 1].
typedef struct {
    size_t count;
    uint32_t *starts, *corners;
} Places;

static unsigned vertex_at(const struct aiMesh *mesh, size_t corner) {
    return mesh->mFaces[corner / 3].mIndices[corner % 3];
}

static Places find_places(const struct aiMesh *mesh) {
    size_t corner_count = 3 * (size_t)mesh->mNumFaces;
    struct aiVector3D *distinct = NEW(struct aiVector3D, mesh->mNumVertices);
    uint32_t *place_of = NEW(uint32_t, mesh->mNumVertices);
    Weld weld = weld_create(distinct, sizeof *distinct, mesh->mNumVertices);
    for (size_t i = 0; i < mesh->mNumVertices; i++) {
        struct aiVector3D at = mesh->mVertices[i];
        place_of[i] = weld_add_place(&weld, at.x, at.y, at.z);
    }
    Places places = {weld.count, NEW(uint32_t, weld.count + 2), NEW(uint32_t, corner_count)};
    for (size_t i = 0; i < corner_count; i++) places.starts[place_of[vertex_at(mesh, i)] + 2]++;
    for (size_t i = 2; i < weld.count + 2; i++) places.starts[i] += places.starts[i - 1];
    for (uint32_t i = 0; i < corner_count; i++)
        places.corners[places.starts[place_of[vertex_at(mesh, i)] + 1]++] = i;
    weld_destroy(&weld);
    free(place_of);
    free(distinct);
    return places;
}

// Two triangles of one flat polygon count once, so that the way it was cut does not show.
static size_t list_slopes(Vec3 *slopes, const Vec3 *faces, const uint32_t *corners, size_t count) {
    const double SAME_SLOPE = 1 - 1e-8;
    size_t listed = 0;
    for (size_t i = 0; i < count; i += (count + MOST_NEIGHBOURS - 1) / MOST_NEIGHBOURS) {
        Vec3 slope = faces[corners[i] / 3];
        if (listed == 0 || vec3_dot(slope, slopes[listed - 1]) < SAME_SLOPE)
            slopes[listed++] = slope;
    }
    return listed;
}

struct aiVector3D *normals_of_corners(const struct aiMesh *mesh) {
    const double LEAST_COSINE = cos(radians(CREASE_DEG));
    struct aiVector3D *normals = NEW(struct aiVector3D, 3 * (size_t)mesh->mNumFaces);
    Vec3 *faces = normals_of_faces(mesh), slopes[MOST_NEIGHBOURS];
    Places places = find_places(mesh);
    for (size_t place = 0; place < places.count; place++) {
        const uint32_t *corners = places.corners + places.starts[place];
        size_t count = places.starts[place + 1] - places.starts[place];
        size_t slope_count = list_slopes(slopes, faces, corners, count);
        for (size_t i = 0; i < count; i++) {
            Vec3 own = faces[corners[i] / 3], sum = {0};
            for (size_t j = 0; j < slope_count; j++)
                if (vec3_dot(own, slopes[j]) >= LEAST_COSINE) sum = vec3_add(sum, slopes[j]);
            if (vec3_length(sum) == 0) sum = own;
            normals[corners[i]] = (struct aiVector3D){(float)sum.x, (float)sum.y, (float)sum.z};
        }
    }
    free(places.starts);
    free(places.corners);
    free(faces);
    return normals;
}
