// Bloom starts from each lamp's known light, not from a blur of the picture. That is cheaper, does
// not shimmer as a lamp crosses pixels, and cannot touch the contrast of an unlit vehicle.
#include "render/lamp_pass.h"

#include <stddef.h>

#include "base/maths.h"
#include "base/memory.h"
#include "world/light/lamp_image.h"

#define GLOW_TEXEL_DEG 0.27
// A face two pixels wide always covers one whole, so its peak is as steady as its sum.
#define SMALLEST_FACE_PX 2.0
// Bloom is sampled at pixels' centres, where a tighter one would twinkle.
#define SMALLEST_BLOOM_PX 3.0

// One lamp on the screen. Lengths are pixels, and a flux is a luminance times an area in pixels.
typedef struct {
    float centre[2], depth, halo_core;
    float up[2], size[2];
    float face_flux[3], bloom_flux[3], halo[3];
} Sprite;

struct LampPass {
    const Target *scene_target;
    GLuint scene_colors; // a framebuffer without the depth, which the shaders read
    Target glow_sum, glow;
    GLuint face_program, glow_program, glow_curve_program, array, sprites;
};

static void create_vertex_array(LampPass *pass) {
    static const struct {
        int count;
        size_t offset;
    } attributes[] = {{4, offsetof(Sprite, centre)},
                      {4, offsetof(Sprite, up)},
                      {3, offsetof(Sprite, face_flux)},
                      {3, offsetof(Sprite, bloom_flux)},
                      {3, offsetof(Sprite, halo)}};
    glGenVertexArrays(1, &pass->array);
    glGenBuffers(1, &pass->sprites);
    glBindVertexArray(pass->array);
    glBindBuffer(GL_ARRAY_BUFFER, pass->sprites);
    glBufferData(GL_ARRAY_BUFFER, SCENE_LIGHT_LIMIT * sizeof(Sprite), NULL, GL_DYNAMIC_DRAW);
    for (GLuint i = 0; i < COUNT_OF(attributes); i++) {
        gl_vertex_floats(i, attributes[i].count, sizeof(Sprite), attributes[i].offset);
        glVertexAttribDivisor(i, 1);
    }
}

// `scales` are the two of BLOOM_SCALES that the program draws.
static GLuint create_program(const char *fragment, const char *defines, const BloomScale *scales,
                             double focal_px, Error *error) {
    GLuint program = gl_program_create(
        &(ProgramDef){.vertex = "lamp.vert", .fragment = fragment, .defines = defines}, error);
    if (!program) return 0;
    glUseProgram(program);
    gl_set_vec2(program, "bloom_radii_px",
                fmax(radians(scales[0].radius_deg) * focal_px, SMALLEST_BLOOM_PX),
                fmax(radians(scales[1].radius_deg) * focal_px, SMALLEST_BLOOM_PX));
    gl_set_vec2(program, "bloom_shares", scales[0].share, scales[1].share);
    gl_set_float(program, "halo_width_px", HALO_WIDTH_RAD * focal_px);
    return program;
}

static bool create_parts(LampPass *pass, double focal_px, Error *error) {
    const Target *scene = pass->scene_target;
    glGenFramebuffers(1, &pass->scene_colors);
    glBindFramebuffer(GL_FRAMEBUFFER, pass->scene_colors);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, scene->color, 0);
    create_vertex_array(pass);

    double texel_px = fmax(radians(GLOW_TEXEL_DEG) * focal_px, 1);
    int width = (int)ceil(scene->width / texel_px), height = (int)ceil(scene->height / texel_px);
    if (!gl_target_create(&pass->glow_sum, width, height, GL_RGBA32F, false, error) ||
        !gl_target_create(&pass->glow, width, height, GL_RGBA32F, false, error))
        return false;
    gl_texture_bind(0, pass->glow.color);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);

    pass->face_program = create_program("lamp_face.frag", NULL, BLOOM_SCALES, focal_px, error);
    if (!pass->face_program) return false;
    pass->glow_program = create_program("lamp_glow.frag", "#define WHOLE_SCREEN\n",
                                        &BLOOM_SCALES[BLOOM_NEAR_SCALE_COUNT], focal_px, error);
    if (!pass->glow_program) return false;
    pass->glow_curve_program = gl_program_create(
        &(ProgramDef){.vertex = "screen.vert", .fragment = "lamp_glow_curve.frag"}, error);
    return pass->glow_curve_program != 0;
}

LampPass *lamp_pass_create(const Target *scene_target, double focal_px, Error *error) {
    LampPass *pass = NEW(LampPass, 1);
    pass->scene_target = scene_target;
    if (create_parts(pass, focal_px, error)) return pass;
    lamp_pass_destroy(pass);
    return NULL;
}

void lamp_pass_destroy(LampPass *pass) {
    if (!pass) return;
    glDeleteFramebuffers(1, &pass->scene_colors);
    gl_target_destroy(&pass->glow_sum);
    gl_target_destroy(&pass->glow);
    glDeleteProgram(pass->glow_curve_program);
    glDeleteProgram(pass->face_program);
    glDeleteProgram(pass->glow_program);
    glDeleteVertexArrays(1, &pass->array);
    glDeleteBuffers(1, &pass->sprites);
    free(pass);
}

static void store_color(float *floats, Color color, double scale) {
    floats[0] = (float)(color.r * scale);
    floats[1] = (float)(color.g * scale);
    floats[2] = (float)(color.b * scale);
}

static Sprite sprite_of(const LampImage *image, const Scene *scene, size_t index, const View *view,
                        double flakes_depth) {
    Vec3 at = scene->lights[index].at;
    ViewPoint centre = view_project(view, at);
    ViewPoint above = view_project(view, vec3_step(at, scene->vehicle.up, 0.01));
    double tilt = atan2(above.x - centre.x, above.y - centre.y);
    double distance_m = vec3_length(vec3_sub(at, view->eye.at));
    // Away from the middle of a flat screen, a pixel spans a smaller angle.
    double stretch = distance_m / centre.depth_m;
    double px_per_rad = view->focal_px * stretch, px_per_sr = px_per_rad * px_per_rad * stretch;
    // The flakes drawn over a lamp's face do part of the dimming that its flux already counts.
    double under_flakes = exp(flakes_depth);

    Sprite sprite = {
        .centre = {(float)centre.x, (float)centre.y},
        // Neither its own fitting nor the road below it hides a lamp.
        .depth = (float)frame_depth_value(0.9 * centre.depth_m - 1),
        .halo_core = (float)(image->halo_core_rad * px_per_rad),
        .up = {(float)sin(tilt), (float)cos(tilt)},
        .size = {(float)(image->width_rad * px_per_rad), (float)(image->height_rad * px_per_rad)},
    };
    // A street lamp's face belongs to the landscape.
    if (index < scene->lamp_count)
        store_color(sprite.face_flux, image->shown_flux, px_per_sr * under_flakes);
    store_color(sprite.bloom_flux, image->bloom_flux, px_per_sr);
    store_color(sprite.halo, image->halo, px_per_rad);
    return sprite;
}

static void draw_sprites(const LampPass *pass, const Sprite *sprites, size_t count) {
    glBindVertexArray(pass->array);
    glBindBuffer(GL_ARRAY_BUFFER, pass->sprites);
    glBufferSubData(GL_ARRAY_BUFFER, 0, (GLsizeiptr)(count * sizeof *sprites), sprites);
    gl_texture_bind(0, pass->scene_target->depth);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);

    glBindFramebuffer(GL_FRAMEBUFFER, pass->scene_colors);
    glViewport(0, 0, pass->scene_target->width, pass->scene_target->height);
    glUseProgram(pass->face_program);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)count);

    gl_target_bind(&pass->glow_sum);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glUseProgram(pass->glow_program);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, (GLsizei)count);
    glDisable(GL_BLEND);

    gl_target_bind(&pass->glow);
    gl_texture_bind(0, pass->glow_sum.color);
    glUseProgram(pass->glow_curve_program);
    gl_set_float(pass->glow_curve_program, "knee", GLOW_KNEE);
    gl_draw_screen();
}

// What a face can add to its backdrop before, under the snow, the display is at its white.
static void set_headroom(GLuint program, const Scene *scene, double flakes_depth) {
    double white = 1 / scene->stage->params.exposure;
    Color room = color_add((Color){white, white, white}, color_scale(lamp_backdrop(scene), -1));
    double let_through = exp(-flakes_depth) * (1 - scene->stage->params.plume);
    glUseProgram(program);
    gl_set_color(program, "headroom", color_scale(room, 1 / fmax(let_through, 0.01)));
}

bool lamp_pass_draw(LampPass *pass, const Scene *scene, const View *view, double flakes_depth) {
    // Even with every lamp dark one empty sprite is drawn, so that the first frame of a trial has
    // the driver compile these shaders, and not the first flash.
    Sprite sprites[SCENE_LIGHT_LIMIT] = {{.halo_core = 1, .up = {0, 1}, .size = {1, 1}}};
    size_t count = 0;
    bool clipped = false;
    for (size_t i = 0; i < scene->light_count; i++) {
        bool is_lamp = i < scene->lamp_count;
        if (!is_lamp && i < scene->lamp_count + scene->headlight_count) continue;
        if (view_project(view, scene->lights[i].at).depth_m < 1) continue;
        LampImage image = lamp_image_of(scene, i, SMALLEST_FACE_PX / view->focal_px);
        if (color_luminance(image.flux) <= 0) continue;
        sprites[count++] = sprite_of(&image, scene, i, view, flakes_depth);
        clipped |= is_lamp && image.clipped;
    }
    set_headroom(pass->face_program, scene, flakes_depth);
    draw_sprites(pass, sprites, count ? count : 1);
    return clipped;
}

const Target *lamp_pass_glow(const LampPass *pass) {
    return &pass->glow;
}
