// Draws a frame on a graphics card, with OpenGL 3.3.
#include "render/backend.h"

#include <string.h>

#include "base/memory.h"
#include "render/gl/cover.h"
#include "render/gl/display.h"
#include "render/gl/flakes.h"
#include "render/gl/lamps.h"
#include "render/gl/scenery.h"
#include "render/gl/vehicle.h"

typedef struct {
    Target picture; // for a window, only its size
    GLuint setting; // the uniform block
    DisplayPass display;
    Cover *cover;
    GpuFlakes *flakes;    // made when they are first needed
    PictureLayers layers; // of the frame
    // An overlay has none of the rest.
    Target scene;
    SceneryPass *scenery;
    VehiclePass *vehicle;
    LampPass *lamps;
} GlBackend;

static void destroy(void *self) {
    GlBackend *gl = self;
    lamp_pass_destroy(gl->lamps);
    vehicle_pass_destroy(gl->vehicle);
    scenery_pass_destroy(gl->scenery);
    gl_target_destroy(&gl->scene);
    gpu_flakes_destroy(gl->flakes);
    cover_destroy(gl->cover);
    display_pass_destroy(&gl->display);
    glDeleteBuffers(1, &gl->setting);
    gl_target_destroy(&gl->picture);
    free(gl);
}

static bool create_world_passes(GlBackend *gl, const Frame *frame, Error *error) {
    int width = frame->view.width, height = frame->view.height;
    if (!gl_target_create(&gl->scene, width, height, GL_RGBA16F, true, error)) return false;
    gl->scenery = scenery_pass_create(error);
    if (gl->scenery) gl->vehicle = vehicle_pass_create(width, height, error);
    if (gl->vehicle) gl->lamps = lamp_pass_create(&gl->scene, &frame->lamps, error);
    return gl->lamps != NULL;
}

static bool create_passes(GlBackend *gl, const BackendDef *def, Error *error) {
    int width = def->def->width, height = def->def->height;
    gl->picture = (Target){.width = width, .height = height};
    glGenBuffers(1, &gl->setting);
    gl->cover = cover_create(width, height, error);
    return gl->cover && display_pass_create(&gl->display, def->encoding, error) &&
           (def->window || gl_target_create(&gl->picture, width, height, GL_BGRA, false, error)) &&
           (def->def->overlay || create_world_passes(gl, def->frame, error));
}

static void *create(const BackendDef *def, Error *error) {
    if (!gladLoadGL(window_gl_function) || !GLAD_GL_VERSION_3_3) {
        error_format(error, ERROR_FAILED,
                     "This graphics driver lacks OpenGL 3.3. Update it, or use --backend cpu.");
        return NULL;
    }
    glDisable(GL_DITHER); // the last pass has its own
    glDepthFunc(GL_LEQUAL);
    GlBackend *gl = NEW(GlBackend, 1);
    if (create_passes(gl, def, error)) return gl;
    destroy(gl);
    return NULL;
}

static bool load(void *self, const Frame *frame, Error *error) {
    GlBackend *gl = self;
    if (!snow_is_empty(frame->snow)) {
        if (!gl->flakes)
            gl->flakes =
                gpu_flakes_create(frame->snow, frame->view.width, frame->view.height, error);
        if (!gl->flakes || !gpu_flakes_prepare(gl->flakes, frame->blending, error)) return false;
    }
    if (!frame->textures) return true;
    scenery_pass_load(gl->scenery, frame->textures);
    return vehicle_pass_load(gl->vehicle, &frame->vehicle, error);
}

static void draw_world(GlBackend *gl, const Frame *frame) {
    bool has_vehicle = frame->vehicle.rect.width > 0;
    if (has_vehicle) vehicle_pass_measure(gl->vehicle, &frame->vehicle, &frame->view);
    gl->layers.scene = &gl->scene;
    gl_target_bind(&gl->scene);
    glClear(GL_DEPTH_BUFFER_BIT);
    vec4s horizon = glms_vec4(frame->setting.horizon, 1);
    glClearBufferfv(GL_COLOR, 0, horizon.raw);
    if (frame->scenery) scenery_pass_draw(gl->scenery, frame->scenery);
    if (has_vehicle) vehicle_pass_draw(gl->vehicle, &frame->vehicle);
    if (frame->lamps.count == 0) return;
    lamp_pass_draw(gl->lamps, &frame->lamps);
    gl->layers.glow = lamp_pass_glow(gl->lamps);
}

static void draw(void *self, const Frame *frame) {
    GlBackend *gl = self;
    glBindBufferBase(GL_UNIFORM_BUFFER, GL_FRAME_BLOCK_BINDING, gl->setting);
    glBufferData(GL_UNIFORM_BUFFER, sizeof frame->setting, &frame->setting, GL_STREAM_DRAW);
    gl->layers = (PictureLayers){0};
    if (frame->scenery || frame->vehicle.rect.width || frame->lamps.count) draw_world(gl, frame);
    if (frame->flurry) gl->layers.flakes = gpu_flakes_draw(gl->flakes, frame->flurry);
    gl_target_bind(&gl->picture);
    display_pass_draw(&gl->display, &gl->layers, frame->tone);
}

// Drivers put off compiling a shader until it first draws. The first frame may lack a material, or
// have every lamp dark, so those are drawn empty.
static bool rehearse(void *self, const Frame *frame, Error *error) {
    static const LampSprites DARK = {
        .count = 1, .sprites = {{.hidden_m = 1, .halo_core = 1, .up = {0, 1}, .size = {1, 1}}}};
    GlBackend *gl = self;
    draw(gl, frame);
    if (gl->scenery) {
        gl_target_bind(&gl->scene);
        scenery_pass_rehearse(gl->scenery);
        lamp_pass_draw(gl->lamps, &DARK);
        gl_target_bind(&gl->picture);
    }
    glFinish();
    GLenum fault = glGetError();
    return fault == GL_NO_ERROR ||
           FAIL(error, ERROR_FAILED,
                "The graphics driver failed with error 0x%x. Try a smaller size, fewer flakes or "
                "--backend cpu.",
                fault);
}

static void cover(void *self, const uint32_t *pixels, const PixelRect *rects, size_t count) {
    const GlBackend *gl = self;
    gl_target_bind(&gl->picture);
    cover_draw(gl->cover, pixels, rects, count);
}

static void finish(__attribute__((unused)) void *self) {
    glFinish();
}

static void read_pixels(void *self, uint8_t *rgb) {
    const GlBackend *gl = self;
    int width = gl->picture.width, height = gl->picture.height;
    size_t row_bytes = 3 * (size_t)width;
    uint8_t *upward = NEW(uint8_t, row_bytes * (size_t)height);
    gl_target_bind(&gl->picture);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, upward);
    for (int y = 0; y < height; y++)
        memcpy(rgb + (size_t)y * row_bytes, upward + (size_t)(height - 1 - y) * row_bytes,
               row_bytes);
    free(upward);
}

static void read_coverage(void *self, PixelRect rect, float *coverage) {
    vehicle_pass_read_coverage(((const GlBackend *)self)->vehicle, rect, coverage);
}

static int flakes_in_view(void *self) {
    return gpu_flakes_in_view(((const GlBackend *)self)->flakes);
}

static bool is_broken(void *self) {
    const PictureLayers *layers = &((const GlBackend *)self)->layers;
    return (layers->scene && !gl_target_is_finite(layers->scene)) ||
           (layers->flakes && !gl_target_is_finite(layers->flakes)) ||
           (layers->glow && !gl_target_is_finite(layers->glow));
}

const BackendCalls BACKEND_CALLS_GL = {.name = "gl",
                                       .create = create,
                                       .destroy = destroy,
                                       .load = load,
                                       .rehearse = rehearse,
                                       .draw = draw,
                                       .cover = cover,
                                       .finish = finish,
                                       .read_pixels = read_pixels,
                                       .read_coverage = read_coverage,
                                       .flakes_in_view = flakes_in_view,
                                       .is_broken = is_broken};
