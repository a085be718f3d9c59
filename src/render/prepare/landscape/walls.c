#include "render/prepare/landscape/walls.h"

static void add_face(SceneryMesh *mesh, IndexList *triangles, mat4s from_site, const Box *box,
                     int axis, bool is_high) {
    static const bool CORNERS[4][2] = {{false, false}, {true, false}, {true, true}, {false, true}};
    const vec3s ends[2] = {floats_of(box->low), floats_of(box->high)};
    vec3s normal = glms_vec3_scale(glms_vec3(from_site.col[axis]), is_high ? 1 : -1);
    for (int i = 0; i < 4; i++) {
        vec3s local = ends[is_high];
        for (int side = 0, other = (axis + 1) % 3; side < 2; side++, other = (other + 1) % 3)
            local.raw[other] = ends[CORNERS[i][side]].raw[other];
        vec3s at = glms_mat4_mulv3(from_site, local, 1);
        if (i == 0 && glms_vec3_dot(at, normal) >= 0) return;
        mesh_add(mesh, &(SceneryVertex){.at = at,
                                        .light = glms_vec4(at, 0),
                                        .place = glms_vec4(local, ends[1].z),
                                        .detail = glms_vec4(normal, 0)});
    }
    index_list_add_polygon(triangles, mesh, 4);
}

void walls_add(SceneryMesh *mesh, IndexList *triangles, const AirFlow *flow, Vec3 eye) {
    Pose site = flow->site;
    site.at = vec3_sub(site.at, eye);
    for (size_t i = 0; i < flow->field.obstacle_count; i++)
        for (int face = 0; face < 6; face++)
            add_face(mesh, triangles, floats_of_pose(&site), &flow->field.obstacles[i], face / 2,
                     face % 2);
}
