#include "render/vehicle/mesh.h"

#include <stddef.h>
#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "world/vehicle/contrast.h"

// How far the shadow or a steered wheel may reach past the body.
#define SIDE_ROOM_M 0.25
#define END_ROOM_M 0.6

bool vehicle_mesh_create(VehicleMesh *mesh, Error *error) {
    glGenVertexArrays(1, &mesh->array);
    glGenBuffers(1, &mesh->vertices);
    glGenBuffers(1, &mesh->indices);
    glGenBuffers(1, &mesh->captured);
    glBindVertexArray(mesh->array);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, mesh->indices);
    gl_vertex_floats(0, 3, sizeof(VehicleVertex), offsetof(VehicleVertex, at));
    gl_vertex_floats(1, 3, sizeof(VehicleVertex), offsetof(VehicleVertex, normal));
    gl_vertex_floats(2, 2, sizeof(VehicleVertex), offsetof(VehicleVertex, uv));

    ProgramDef def = {.vertex = "vehicle_mesh.vert", .fragment = "vehicle_mesh.frag"};
    mesh->plain_program = gl_program_create(&def, error);
    def.defines = "#define TEXTURED\n";
    if (mesh->plain_program) mesh->textured_program = gl_program_create(&def, error);
    def = (ProgramDef){def.vertex, .feedback = (const char *const[]){"gl_Position", "shade", NULL}};
    if (mesh->textured_program) mesh->capture_program = gl_program_create(&def, error);
    return mesh->capture_program != 0;
}

static void release_textures(VehicleMesh *mesh) {
    glDeleteTextures((GLsizei)mesh->texture_count, mesh->textures);
    free(mesh->textures);
    mesh->textures = NULL;
    mesh->texture_count = 0;
}

void vehicle_mesh_destroy(VehicleMesh *mesh) {
    release_textures(mesh);
    glDeleteBuffers(1, &mesh->vertices);
    glDeleteBuffers(1, &mesh->indices);
    glDeleteBuffers(1, &mesh->captured);
    glDeleteVertexArrays(1, &mesh->array);
    glDeleteProgram(mesh->plain_program);
    glDeleteProgram(mesh->textured_program);
    glDeleteProgram(mesh->capture_program);
}

static bool load_textures(VehicleMesh *mesh, const Vehicle *vehicle, Error *error) {
    release_textures(mesh);
    mesh->texture_count = vehicle->texture_count;
    mesh->textures = NEW(GLuint, mesh->texture_count);
    glGenTextures((GLsizei)mesh->texture_count, mesh->textures);
    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    for (size_t i = 0; i < mesh->texture_count; i++) {
        const VehicleTexture *texture = &vehicle->textures[i];
        if (texture->width > limit || texture->height > limit)
            return FAIL(error, ERROR_FAILED,
                        "A texture of the vehicle is %dx%d pixels, and this graphics card takes "
                        "%d a side. Scale it down.",
                        texture->width, texture->height, limit);
        gl_texture_bind(0, mesh->textures[i]);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, texture->width, texture->height, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, texture->rgba);
        glGenerateMipmap(GL_TEXTURE_2D);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    }
    return true;
}

static void slice_to_hold(VehicleMesh *mesh, size_t slice, Vec3 at) {
    Vec3 *low = &mesh->slices[slice].low, *high = &mesh->slices[slice].high;
    *low = (Vec3){fmin(low->x, at.x), fmin(low->y, at.y), fmin(low->z, at.z)};
    *high = (Vec3){fmax(high->x, at.x), fmax(high->y, at.y), fmax(high->z, at.z)};
}

static void fit_slices(VehicleMesh *mesh, const Vehicle *vehicle) {
    double slice_m = fmax(vehicle->high.y - vehicle->low.y, 0.01) / MESH_SLICE_COUNT;
    // Each starts as the ground under it, where the shadow lies and a steered wheel may stand.
    double reach_m = vehicle->body_width_m / 2 + SIDE_ROOM_M;
    for (size_t i = 0; i < MESH_SLICE_COUNT; i++) {
        double y = vehicle->low.y + slice_m * (double)i;
        mesh->slices[i].low = (Vec3){-reach_m, y - END_ROOM_M, 0};
        mesh->slices[i].high = (Vec3){reach_m, y + slice_m + END_ROOM_M, 0};
    }
    for (size_t i = 0; i < vehicle->vertex_count; i++) {
        const float *at = vehicle->vertices[i].at;
        size_t slice = (size_t)clamp((at[1] - vehicle->low.y) / slice_m, 0, MESH_SLICE_COUNT - 1);
        slice_to_hold(mesh, slice, (Vec3){at[0], at[1], at[2]});
    }
}

typedef struct {
    float ahead_m;
    uint32_t corners[3];
} Triangle;

static int compare_triangles(const void *a, const void *b) {
    const Triangle *first = a, *second = b;
    if (first->ahead_m != second->ahead_m) return first->ahead_m < second->ahead_m ? -1 : 1;
    return memcmp(first->corners, second->corners, sizeof first->corners);
}

// Each part is drawn from the rear forward, so that the depth test spares what is hidden.
static void load_triangles(const Vehicle *vehicle) {
    size_t count = vehicle->index_count / 3;
    Triangle *triangles = NEW(Triangle, count);
    for (size_t i = 0; i < vehicle->index_count; i++) {
        triangles[i / 3].corners[i % 3] = vehicle->indices[i];
        triangles[i / 3].ahead_m += vehicle->vertices[vehicle->indices[i]].at[1] / 3;
    }
    for (size_t i = 0; i < vehicle->part_count; i++)
        qsort(&triangles[vehicle->parts[i].first_index / 3], vehicle->parts[i].index_count / 3,
              sizeof *triangles, compare_triangles);
    uint32_t *indices = NEW(uint32_t, vehicle->index_count);
    for (size_t i = 0; i < vehicle->index_count; i++) indices[i] = triangles[i / 3].corners[i % 3];
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)(vehicle->index_count * sizeof *indices),
                 indices, GL_STATIC_DRAW);
    free(indices);
    free(triangles);
}

bool vehicle_mesh_prepare(VehicleMesh *mesh, const Stage *stage, Error *error) {
    const Vehicle *vehicle = stage->vehicle;
    mesh->paint = contrast_paint(stage->rear_view, &stage->params);
    mesh->overcast = rear_view_overcast_sky(&stage->params);
    mesh->vehicle = vehicle;
    glBindVertexArray(mesh->array);
    glBindBuffer(GL_ARRAY_BUFFER, mesh->vertices);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(vehicle->vertex_count * sizeof(VehicleVertex)),
                 vehicle->vertices, GL_STATIC_DRAW);
    load_triangles(vehicle);
    fit_slices(mesh, vehicle);
    return load_textures(mesh, vehicle, error);
}

VehicleBounds vehicle_mesh_bounds(const VehicleMesh *mesh, const Scene *scene, const View *view) {
    VehicleBounds bounds = {.nearest_m = INFINITY, .farthest_m = -INFINITY};
    double left = INFINITY, right = -INFINITY, bottom = INFINITY, top = -INFINITY;
    for (size_t i = 0; i < 8 * (size_t)MESH_SLICE_COUNT; i++) {
        Vec3 low = mesh->slices[i / 8].low, high = mesh->slices[i / 8].high;
        Vec3 corner = {i & 1 ? high.x : low.x, i & 2 ? high.y : low.y, i & 4 ? high.z : low.z};
        ViewPoint point = view_project(view, pose_to_world(&scene->vehicle, corner));
        bounds.nearest_m = fmin(bounds.nearest_m, point.depth_m);
        bounds.farthest_m = fmax(bounds.farthest_m, point.depth_m);
        left = fmin(left, point.x), right = fmax(right, point.x);
        bottom = fmin(bottom, point.y), top = fmax(top, point.y);
    }
    if (bounds.farthest_m <= VIEW_NEAR_M) return bounds;
    if (bounds.nearest_m < VIEW_NEAR_M) { // it reaches past the eye, so it may be anywhere
        bounds.nearest_m = VIEW_NEAR_M;
        bounds.rect = (PixelRect){0, 0, view->width, view->height};
        return bounds;
    }
    int x = (int)clamp(left - 1, 0, view->width), y = (int)clamp(bottom - 1, 0, view->height);
    int width = (int)clamp(right + 2, 0, view->width) - x;
    int height = (int)clamp(top + 2, 0, view->height) - y;
    if (width > 0 && height > 0) bounds.rect = (PixelRect){x, y, width, height};
    return bounds;
}

static void set_frame_uniforms(GLuint program, const VehicleMesh *mesh, const Scene *scene,
                               const Projection *projection) {
    glUseProgram(program);
    gl_set_vec4(program, "clip_x", projection->x.slope, projection->x.offset);
    gl_set_vec4(program, "clip_y", projection->y.slope, projection->y.offset);
    gl_set_vec4(program, "clip_z", projection->z.slope, projection->z.offset);
    gl_set_vec4(program, "clip_w", projection->w.slope, projection->w.offset);
    gl_set_pose(program, "world_from_vehicle", &scene->vehicle, scene->eye.at);
    gl_set_color(program, "overcast_up", mesh->overcast.ambient_up);
    gl_set_color(program, "overcast_down", mesh->overcast.ambient_down);
    gl_set_float(program, "darkest_reflectance", DARKEST_REFLECTANCE);
}

// Where a part's own coordinates lie on the vehicle, once its wheel has rolled and steered.
static Pose part_pose(const VehiclePart *part, const Scene *scene) {
    const Wheel *wheel = part->wheel;
    if (!wheel) return (Pose){.right = {1, 0, 0}, .forward = {0, 1, 0}, .up = {0, 0, 1}};
    double roll = scene->wheel_travel_m / wheel->radius_m;
    double steer = wheel->steers ? scene->steer_rad : 0;
    Vec3 ahead = {-sin(steer), cos(steer), 0};
    Pose pose = {.right = {cos(steer), sin(steer), 0}};
    pose.forward = vec3_add(vec3_scale(ahead, cos(roll)), (Vec3){0, 0, -sin(roll)});
    pose.up = vec3_cross(pose.right, pose.forward);
    pose.at = vec3_sub(wheel->hub, pose_direction(&pose, wheel->hub));
    return pose;
}

static void draw_parts(GLuint program, const VehicleMesh *mesh, const Scene *scene) {
    const Vehicle *vehicle = mesh->vehicle;
    bool textured = program == mesh->textured_program;
    for (size_t i = 0; i < vehicle->part_count; i++) {
        const VehiclePart *part = &vehicle->parts[i];
        if ((part->texture != NULL) != textured) continue;
        if (textured) gl_texture_bind(0, mesh->textures[part->texture - vehicle->textures]);
        Pose pose = part_pose(part, scene);
        gl_set_pose(program, "vehicle_from_part", &pose, (Vec3){0, 0, 0});
        gl_set_color(program, "reflectance", part->painted ? mesh->paint : part->color);
        gl_set_float(program, "retroreflective",
                     part->retroreflective && scene->stage->params.reflective_tape);
        glDrawElements(GL_TRIANGLES, (GLsizei)part->index_count, GL_UNSIGNED_INT,
                       gl_buffer_offset(part->first_index * sizeof(uint32_t)));
    }
}

void vehicle_mesh_draw(const VehicleMesh *mesh, const Scene *scene, const Projection *projection) {
    glBindVertexArray(mesh->array);
    glEnable(GL_DEPTH_TEST);
    if (scene->stage->rear_view->faces_outward) glEnable(GL_CULL_FACE);
    for (int textured = 0; textured <= (mesh->texture_count > 0); textured++) {
        GLuint program = textured ? mesh->textured_program : mesh->plain_program;
        set_frame_uniforms(program, mesh, scene, projection);
        draw_parts(program, mesh, scene);
    }
    glDisable(GL_CULL_FACE);
    glDisable(GL_DEPTH_TEST);
}

void vehicle_mesh_capture(const VehicleMesh *mesh, const Scene *scene, const Projection *projection,
                          LitCorner *corners) {
    GLsizeiptr bytes = (GLsizeiptr)(mesh->vehicle->index_count * sizeof *corners);
    glBindVertexArray(mesh->array);
    set_frame_uniforms(mesh->capture_program, mesh, scene, projection);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, mesh->captured);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, bytes, NULL, GL_STREAM_READ);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_TRIANGLES);
    draw_parts(mesh->capture_program, mesh, scene);
    glEndTransformFeedback();
    glDisable(GL_RASTERIZER_DISCARD);
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, bytes, corners);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, 0);
}
