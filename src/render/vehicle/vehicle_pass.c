// The mean is taken afresh from each frame's own pixels, on the graphics card. The contrast then
// holds for any model and paint, near or far, and as a bend brings the vehicle's side into view.
#include "render/vehicle/vehicle_pass.h"

#include <string.h>

#include "base/memory.h"
#include "render/vehicle/sampler.h"
#include "world/vehicle/contrast.h"

enum { PARTIAL_SUMS_SIDE = 16 };

struct VehiclePass {
    VehicleMesh mesh;
    VehicleSampler sampler;
    Target partial_sums, total;
    GLuint sum_program, shade_program;
    VehicleBounds bounds; // of this frame
};

static bool create_programs(VehiclePass *pass, Error *error) {
    ProgramDef def = {.vertex = "screen.vert", .fragment = "vehicle_sum.frag"};
    pass->sum_program = gl_program_create(&def, error);
    def.fragment = "vehicle_shade.frag";
    if (pass->sum_program) pass->shade_program = gl_program_create(&def, error);
    if (!pass->shade_program) return false;
    gl_program_set_sampler(pass->shade_program, "colors", 0);
    gl_program_set_sampler(pass->shade_program, "daylight_and_coverage", 1);
    gl_program_set_sampler(pass->shade_program, "total", 2);
    return true;
}

VehiclePass *vehicle_pass_create(int width, int height, bool on_processor, Error *error) {
    VehiclePass *pass = NEW(VehiclePass, 1);
    if (vehicle_mesh_create(&pass->mesh, error) &&
        vehicle_sampler_create(&pass->sampler, width, height, on_processor, error) &&
        gl_target_create(&pass->partial_sums, PARTIAL_SUMS_SIDE, PARTIAL_SUMS_SIDE, GL_RG32F, false,
                         error) &&
        gl_target_create(&pass->total, 1, 1, GL_RG32F, false, error) &&
        create_programs(pass, error))
        return pass;
    vehicle_pass_destroy(pass);
    return NULL;
}

void vehicle_pass_destroy(VehiclePass *pass) {
    if (!pass) return;
    vehicle_mesh_destroy(&pass->mesh);
    vehicle_sampler_destroy(&pass->sampler);
    gl_target_destroy(&pass->partial_sums);
    gl_target_destroy(&pass->total);
    glDeleteProgram(pass->sum_program);
    glDeleteProgram(pass->shade_program);
    free(pass);
}

bool vehicle_pass_prepare(VehiclePass *pass, const Stage *stage, Error *error) {
    if (!vehicle_mesh_prepare(&pass->mesh, stage, error)) return false;
    vehicle_sampler_prepare(&pass->sampler, &pass->mesh, stage);
    return true;
}

static void sum_into(const VehiclePass *pass, const Target *sums, GLuint texture, PixelRect rect) {
    GLuint program = pass->sum_program;
    gl_target_bind(sums);
    glUseProgram(program);
    gl_texture_bind(0, texture);
    glUniform4i(glGetUniformLocation(program, "bounds"), rect.x, rect.y, rect.x + rect.width,
                rect.y + rect.height);
    glUniform1i(glGetUniformLocation(program, "stride"), sums->width);
    gl_draw_screen();
}

void vehicle_pass_measure(VehiclePass *pass, const Scene *scene, const View *view) {
    pass->bounds = vehicle_mesh_bounds(&pass->mesh, scene, view);
    if (!pass->bounds.rect.width) return;
    vehicle_sampler_draw(&pass->sampler, &pass->mesh, scene, view, &pass->bounds);
    sum_into(pass, &pass->partial_sums, pass->sampler.daylight, pass->bounds.rect);
    sum_into(pass, &pass->total, pass->partial_sums.color,
             (PixelRect){0, 0, PARTIAL_SUMS_SIDE, PARTIAL_SUMS_SIDE});
}

// The road just behind the wheels is a little nearer than they are, and must not cut their lowest
// pixels. So the vehicle is tested at the depth of the road two pixels further down the screen.
static double tested_depth(const VehiclePass *pass, const Scene *scene, const View *view) {
    double height_m = fmax(pose_to_local(&scene->vehicle, view->eye.at).z, 0.5);
    return frame_depth_value(1 / (1 / pass->bounds.nearest_m + 2 / (view->focal_px * height_m)));
}

void vehicle_pass_draw(const VehiclePass *pass, const Scene *scene, const View *view,
                       double transmittance) {
    if (!pass->bounds.rect.width) return;
    const Stage *stage = scene->stage;
    Shading shading = contrast_shading(stage, scene->time_s);

    GLuint program = pass->shade_program;
    glUseProgram(program);
    gl_set_pose(program, "world_from_vehicle", &scene->vehicle, view->eye.at);
    gl_set_float(program, "mean_luminance", shading.luminance);
    gl_set_float(program, "pattern", shading.pattern);
    gl_set_float(program, "shadow_strength", shading.shadow);
    gl_set_float(program, "transmittance", transmittance);
    gl_set_float(program, "ceiling", contrast_knee(&stage->params) / stage->params.exposure);
    gl_set_vec2(program, "footprint_m", stage->vehicle->body_width_m, stage->vehicle->high.y);
    gl_texture_bind(0, pass->sampler.pixels.color);
    gl_texture_bind(1, pass->sampler.daylight);
    gl_texture_bind(2, pass->total.color);

    double depth = tested_depth(pass, scene, view);
    gl_viewport(pass->bounds.rect);
    glBindVertexArray(pass->sampler.empty_array);
    glDepthRange(depth, depth);
    glDepthMask(GL_FALSE);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    gl_draw_screen();
    glDisable(GL_BLEND);
    glDisable(GL_DEPTH_TEST);
    glDepthMask(GL_TRUE);
    glDepthRange(0, 1);
}

void vehicle_pass_read_coverage(const VehiclePass *pass, float *coverage) {
    const Target *pixels = &pass->sampler.pixels;
    PixelRect rect = pass->bounds.rect;
    memset(coverage, 0, sizeof *coverage * (size_t)pixels->width * (size_t)pixels->height);
    gl_target_bind(pixels);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    glPixelStorei(GL_PACK_ROW_LENGTH, pixels->width);
    glReadPixels(rect.x, rect.y, rect.width, rect.height, GL_GREEN, GL_FLOAT,
                 &coverage[rect.y * pixels->width + rect.x]);
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
}
