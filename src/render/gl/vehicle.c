#include "render/gl/vehicle.h"

#include "base/memory.h"
#include "render/gl/vehicle_sampler.h"

enum { PARTIAL_SUMS_SIDE = 16 };

struct VehiclePass {
    VehicleMesh mesh;
    VehicleSampler sampler;
    Target partial_sums, total;
    GLuint sum_program, shade_program;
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

VehiclePass *vehicle_pass_create(int width, int height, Error *error) {
    VehiclePass *pass = NEW(VehiclePass, 1);
    if (vehicle_mesh_create(&pass->mesh, error) &&
        vehicle_sampler_create(&pass->sampler, width, height, error) &&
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

bool vehicle_pass_load(VehiclePass *pass, const VehicleImage *image, Error *error) {
    vehicle_sampler_load(&pass->sampler, image);
    return vehicle_mesh_load(&pass->mesh, image, error);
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

void vehicle_pass_measure(const VehiclePass *pass, const VehicleImage *image, const View *view) {
    vehicle_sampler_draw(&pass->sampler, &pass->mesh, image, view);
    sum_into(pass, &pass->partial_sums, pass->sampler.daylight, image->rect);
    sum_into(pass, &pass->total, pass->partial_sums.color,
             (PixelRect){0, 0, PARTIAL_SUMS_SIDE, PARTIAL_SUMS_SIDE});
}

void vehicle_pass_draw(const VehiclePass *pass, const VehicleImage *image) {
    GLuint program = pass->shade_program;
    glUseProgram(program);
    gl_set_mat4(program, "world_from_vehicle", floats_of_pose(&image->pose));
    gl_set_float(program, "mean_luminance", image->shading.luminance);
    gl_set_float(program, "pattern", image->shading.pattern);
    gl_set_float(program, "shadow_strength", image->shading.shadow);
    gl_set_float(program, "transmittance", image->transmittance);
    gl_set_float(program, "ceiling", image->ceiling);
    gl_set_vec2(program, "footprint_m", image->vehicle->body_width_m, image->vehicle->high.y);
    gl_texture_bind(0, pass->sampler.pixels.color);
    gl_texture_bind(1, pass->sampler.daylight);
    gl_texture_bind(2, pass->total.color);

    double depth = fmax(1 - VIEW_NEAR_M / image->tested_m, 0); // as the depth buffer holds it
    gl_viewport(image->rect);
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

void vehicle_pass_read_coverage(const VehiclePass *pass, PixelRect rect, float *coverage) {
    const Target *pixels = &pass->sampler.pixels;
    gl_target_bind(pixels);
    glReadBuffer(GL_COLOR_ATTACHMENT1);
    glPixelStorei(GL_PACK_ROW_LENGTH, pixels->width);
    glReadPixels(rect.x, rect.y, rect.width, rect.height, GL_GREEN, GL_FLOAT,
                 &coverage[rect.y * pixels->width + rect.x]);
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
}
