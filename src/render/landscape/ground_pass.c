#include "render/landscape/ground_pass.h"

#include <stdio.h>
#include <string.h>

#include "base/maths.h"
#include "base/memory.h"
#include "render/landscape/land.h"
#include "render/landscape/mesh.h"
#include "render/landscape/ribbon.h"

// The first four are also the lists of triangles, in the order of the index buffer.
typedef enum { PART_ROAD, PART_LAND, PART_ROAD_FRINGE, PART_LAND_FRINGE, PART_GLINT, PARTS } Part;

static const char *const PART_DEFINES[PARTS] = {
    "#define ROAD\n", "", "#define ROAD\n#define FRINGE\n", "#define FRINGE\n",
    "#define ROAD\n#define GLINT\n"};

struct GroundPass {
    GLuint programs[2][PARTS]; // dry, then wet
    GLuint textures[GROUND_KIND_COUNT];
    Mesh mesh;
    Ribbon ribbon;
    Land land;
    GroundBatch batch;
    IndexList indices;
    size_t starts[PARTS];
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
    glDeleteTextures(GROUND_KIND_COUNT, pass->textures);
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
    return scenery_texture_load(&pass->textures[GROUND_ROAD], "road.png", TEXTURE_TILED, error) &&
           scenery_texture_load(&pass->textures[GROUND_LAND], "ground.png", TEXTURE_TILED, error);
}

void ground_pass_prepare(GroundPass *pass, const Site *site, const Stage *stage) {
    ribbon_prepare(&pass->ribbon, site, stage);
    land_prepare(&pass->land, site, stage);
}

// The share of the road that snow covers: where no plow has been, behind one, and on the shoulder.
static Vec3 road_snow(const Params *params) {
    double shoulder = 1.2 * smoothstep(0, 12, params->snow_depth_cm);
    switch (params->road_surface) {
    case SURFACE_BARE: return (Vec3){-1, -1, shoulder};
    case SURFACE_PLOWED: return (Vec3){0.95, 0.36, fmax(shoulder, 0.95)};
    default: return (Vec3){1.35, 1.25, 1.35};
    }
}

static GLuint use_part(const GroundPass *pass, const Sight *sight, Part part) {
    const Params *params = &sight->scene->stage->params;
    GLuint program = pass->programs[params->wetness > 0][part];
    sight_use_program(sight, program);
    gl_set_float(program, "wetness", params->wetness);
    gl_set_float(program, "cleared_until_m", params->gap_m);
    gl_set_vec3(program, "road_snow", road_snow(params));
    bool land = part == PART_LAND || part == PART_LAND_FRINGE;
    gl_texture_bind(0, pass->textures[land ? GROUND_LAND : GROUND_ROAD]);
    glBindVertexArray(pass->mesh.layout);
    return program;
}

static void draw_list(const GroundPass *pass, Part part) {
    mesh_draw_indexed(pass->starts[part], pass->starts[part + 1] - pass->starts[part]);
}

static void upload_batch(GroundPass *pass) {
    const GroundBatch *batch = &pass->batch;
    const IndexList *lists[] = {&batch->triangles[GROUND_ROAD], &batch->triangles[GROUND_LAND],
                                &batch->fringes[GROUND_ROAD], &batch->fringes[GROUND_LAND]};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        pass->starts[i + 1] = pass->indices.count = pass->starts[i] + lists[i]->count;
        RESERVE(pass->indices.items, pass->indices.capacity, pass->indices.count);
        memcpy(pass->indices.items + pass->starts[i], lists[i]->items,
               lists[i]->count * sizeof(uint32_t));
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
    for (Part part = PART_ROAD; part <= PART_LAND; part++) {
        use_part(pass, sight, part);
        draw_list(pass, part);
    }
}

void ground_pass_draw_fringes(const GroundPass *pass, const Sight *sight) {
    for (Part part = PART_ROAD_FRINGE; part <= PART_LAND_FRINGE; part++) {
        use_part(pass, sight, part);
        draw_list(pass, part);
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
        draw_list(pass, PART_ROAD);
    }
    glDisable(GL_SCISSOR_TEST);
}
