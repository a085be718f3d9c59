#include "render/landscape/ground_pass.h"

#include <stdio.h>
#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "render/landscape/land.h"
#include "render/landscape/mesh.h"
#include "render/landscape/ribbon.h"
#include "world/road/roadside.h"

// One program for each GroundKind, and one more that draws the road again for a lamp's reflection.
enum { PART_GLINT = GROUND_KIND_COUNT, PARTS };

static const char *const PART_DEFINES[PARTS] = {
    [GROUND_ROAD] = "#define ROAD\n",
    [GROUND_LAND] = "",
    [GROUND_PLAIN] = "#define PLAIN\n",
    [GROUND_ROAD_FRINGE] = "#define ROAD\n#define FRINGE\n",
    [GROUND_LAND_FRINGE] = "#define PLAIN\n#define FRINGE\n",
    [PART_GLINT] = "#define ROAD\n#define GLINT\n"};

struct GroundPass {
    GLuint programs[2][PARTS]; // dry, then wet
    GLuint road_texture, land_texture;
    Mesh mesh;
    Ribbon ribbon;
    Land land;
    GroundBatch batch;
    IndexList indices; // the batch's lists, end to end
    size_t starts[GROUND_LIST_COUNT + 1];
};

GroundPass *ground_pass_create(void) {
    GroundPass *pass = NEW(GroundPass, 1);
    pass->mesh = mesh_create((const int[]){4, 4, 4, 4, 0});
    return pass;
}

void ground_pass_destroy(GroundPass *pass) {
    if (!pass) return;
    for (int wet = 0; wet < 2; wet++)
        for (int part = 0; part < PARTS; part++) glDeleteProgram(pass->programs[wet][part]);
    glDeleteTextures(1, &pass->road_texture);
    glDeleteTextures(1, &pass->land_texture);
    mesh_destroy(&pass->mesh);
    ribbon_release(&pass->ribbon);
    land_release(&pass->land);
    ground_batch_release(&pass->batch);
    free(pass->indices.items);
    free(pass);
}

bool ground_pass_load(GroundPass *pass, const Stage *stage, Error *error) {
    bool wet = stage->params.wetness > 0;
    for (int part = 0; part < (wet ? PARTS : PART_GLINT); part++) {
        GLuint *program = &pass->programs[wet][part];
        char defines[128];
        snprintf(defines, sizeof defines, "%s%s", PART_DEFINES[part], wet ? "#define WET\n" : "");
        if (!*program) *program = scenery_program_create("ground", defines, error);
        if (!*program) return false;
    }
    return scenery_texture_load(&pass->road_texture, "road.png", TEXTURE_TILED, error) &&
           scenery_texture_load(&pass->land_texture, "ground.png", TEXTURE_TILED, error);
}

void ground_pass_prepare(GroundPass *pass, const Site *site, const Stage *stage) {
    ribbon_prepare(&pass->ribbon, site, stage);
    land_prepare(&pass->land, site, stage);
    size_t vertex_count = site->mesh.vertex_count + ribbon_vertex_count(&pass->ribbon);
    ground_batch_reserve(&pass->batch, vertex_count);
    RESERVE(pass->indices.items, pass->indices.capacity, GROUND_CORNERS_PER_VERTEX * vertex_count);
}

// The share of the road that snow covers: where no plow has been, behind one, and on the shoulder.
static Vec3 road_snow(const Params *params) {
    const double SLUSH = 0.3; // what a thorough wetting takes away
    double lying = roadside_snow_cover(params, 0), washed = SLUSH * params->wetness;
    double shoulder = 1.2 * lying * smoothstep(0, 12, params->snow_depth_cm) - washed;
    double left = lerp(-0.4, 0.95, sqrt(lying)) - washed;
    switch (params->road_surface) {
    case SURFACE_BARE: return (Vec3){-1, -1, shoulder};
    case SURFACE_PLOWED: return (Vec3){left, left - 0.59, fmax(shoulder, left)};
    default: return (Vec3){1.35 - washed, 1.15 - washed, 1.35 - washed};
    }
}

// Where along the road the cleared lane starts to whiten, and where it is white. For the subject
// both keep their distance, so that the lane's end is no cue to the plow's. A camera that has left
// the subject's seat sees it end at the blade.
static void set_cleared_lane(const GroundPass *pass, const Sight *sight, GLuint program) {
    const Scene *scene = sight->scene;
    const Params *params = &scene->stage->params;
    Pose lane = road_lane_pose_at(scene->stage->road, scene->eye_s_m);
    Vec3 seat = vec3_step(lane.at, lane.up, params->eye_height_m);
    double away = smoothstep(0.5, 3, vec3_length(vec3_sub(sight->view->eye.at, seat)));
    double eye_m = sight->eye_s_m - pass->land.site->def.terrain.from_m;
    double blade_m = scene->gap_m + scene->stage->vehicle->high.y;
    double set_gap_m = trajectory_set_gap_m(&scene->stage->trajectory);
    gl_set_vec2(program, "cleared_m", eye_m + lerp(0.3 * set_gap_m, blade_m - 4, away),
                eye_m + lerp(1.25 * set_gap_m, blade_m, away));
}

static GLuint use_part(const GroundPass *pass, const Sight *sight, int part) {
    const Params *params = &sight->scene->stage->params;
    GLuint program = pass->programs[params->wetness > 0][part];
    sight_use_program(sight, program);
    gl_set_float(program, "wetness", params->wetness);
    gl_set_float(program, "plain_from_m", sight->plain_from_m);
    gl_set_vec3(program, "road_snow", road_snow(params));
    VergeKnot first = roadside_verge_knot(sight->scene->stage, 0);
    gl_set_vec2(program, "verge", first.beyond_edge_m, roadside_verge_cover(params, &first, 0));
    set_cleared_lane(pass, sight, program);
    gl_texture_bind(0, part == GROUND_LAND ? pass->land_texture : pass->road_texture);
    glBindVertexArray(pass->mesh.layout);
    return program;
}

static void draw_list(const GroundPass *pass, int kind) {
    mesh_draw_indexed(pass->starts[kind], pass->starts[kind + 1] - pass->starts[kind]);
}

static void upload_batch(GroundPass *pass) {
    const GroundBatch *batch = &pass->batch;
    for (int i = 0; i < GROUND_LIST_COUNT; i++) {
        const IndexList *list = &batch->triangles[i];
        pass->starts[i + 1] = pass->indices.count = pass->starts[i] + list->count;
        RESERVE(pass->indices.items, pass->indices.capacity, pass->indices.count);
        memcpy(pass->indices.items + pass->starts[i], list->items,
               list->count * sizeof *list->items);
    }
    mesh_set_vertices(&pass->mesh, batch->vertices, batch->vertex_count * sizeof(GroundVertex));
    mesh_set_indices(&pass->mesh, pass->indices.items, pass->indices.count);
}

void ground_pass_draw(GroundPass *pass, const Sight *sight) {
    ground_batch_begin(&pass->batch, sight, pass->land.site->origin);
    ribbon_add_to_batch(&pass->ribbon, &pass->batch);
    land_add_to_batch(&pass->land, &pass->batch);
    ground_batch_add_fringes(&pass->batch);
    upload_batch(pass);
    for (int kind = GROUND_ROAD; kind <= GROUND_PLAIN; kind++) {
        use_part(pass, sight, kind);
        draw_list(pass, kind);
    }
}

void ground_pass_draw_fringes(const GroundPass *pass, const Sight *sight, int band) {
    for (int kind = GROUND_ROAD_FRINGE; kind <= GROUND_LAND_FRINGE; kind++) {
        if (pass->batch.triangles[ground_list(kind, band)].count == 0) continue;
        use_part(pass, sight, kind);
        draw_list(pass, ground_list(kind, band));
    }
}

// A glint runs down the screen from under its lamp. Its width goes with the angles at which the
// light meets the road and leaves it, and ground.frag ends it within this.
static void scissor_to_glint(const View *view, const Light *light) {
    const double SPREAD = 0.22, STEEPEST_RAD = 0.12;
    Vec3 offset = vec3_sub(light->at, view->eye.at);
    ViewPoint lamp = view_project(view, light->at);
    double height_rad = fabs(vec3_dot(offset, view->eye.up)) / vec3_length(offset);
    double half_px = view->focal_px * SPREAD * (height_rad + STEEPEST_RAD);
    double left = clamp(lamp.x - half_px, 0, view->width);
    double right = lamp.depth_m > VIEW_NEAR_M ? clamp(lamp.x + half_px, 0, view->width) : left;
    glScissor((GLint)left, 0, (GLsizei)(right - left), view->height);
}

void ground_pass_draw_reflections(const GroundPass *pass, const Sight *sight) {
    const Scene *scene = sight->scene;
    if (scene->stage->params.wetness == 0) return;
    GLuint program = use_part(pass, sight, PART_GLINT);
    glEnable(GL_SCISSOR_TEST);
    for (size_t i = 0; i < scene->light_count; i++) {
        bool headlight = i >= scene->lamp_count && i < scene->lamp_count + scene->headlight_count;
        // The first is drawn even while dark, so that its shader is built before the trial.
        if (i > 0 && (headlight || scene->lights[i].candela == 0)) continue;
        scissor_to_glint(sight->view, &scene->lights[i]);
        glUniform1i(glGetUniformLocation(program, "light_index"), (GLint)i);
        draw_list(pass, GROUND_ROAD);
    }
    glDisable(GL_SCISSOR_TEST);
}
