#include "render/renderer.h"

#include <assert.h>

#include "base/memory.h"
#include "render/backend.h"
#include "render/surround.h"

struct Renderer {
    RendererDef def;
    Window *own_window; // or NULL
    const char *driver_name;
    Encoding encoding;
    Workers *workers;
    FrameMaker *maker;
    const Frame *frame; // the one last made
    const BackendCalls *calls;
    void *backend;
};

RendererDef renderer_def_default(void) {
    return (RendererDef){.width = 1280, .height = 720, .fov_deg = 40, .flakes = 100000};
}

WindowDrawing backend_drawing(Backend backend) {
    return backend == BACKEND_GL    ? WINDOW_DRAW_OPENGL
           : backend == BACKEND_CPU ? WINDOW_DRAW_PIXELS
                                    : WINDOW_DRAW_BEST;
}

static bool start_backend(Renderer *renderer, Window *window, Error *error) {
    const RendererDef *def = &renderer->def;
    if (!window && def->backend != BACKEND_CPU) {
        WindowDef hidden = {.kind = WINDOW_OFFSCREEN, .drawing = backend_drawing(def->backend)};
        window = renderer->own_window = window_create(&hidden, error);
        if (!window) return false;
    }
    bool has_opengl = window && !window_pixels(window);
    bool on_gl = def->backend == BACKEND_GL || (def->backend == BACKEND_AUTO && has_opengl);
    assert(on_gl ? has_opengl : def->offscreen || !has_opengl);
    renderer->driver_name = on_gl ? window_driver_name(window) : "none";
    renderer->calls = on_gl ? &BACKEND_CALLS_GL : &BACKEND_CALLS_CPU;
    BackendDef backend = {def, &renderer->encoding, def->offscreen ? NULL : window,
                          renderer->workers, renderer->frame};
    renderer->backend = renderer->calls->create(&backend, error);
    return renderer->backend != NULL;
}

Renderer *renderer_create(Window *window, const RendererDef *def, Error *error) {
    assert(window || def->offscreen);
    Workers *workers = workers_create(def->threads, error);
    if (!workers) return NULL;
    Renderer *renderer = NEW(Renderer, 1);
    renderer->def = *def;
    renderer->workers = workers;
    renderer->maker = frame_maker_create(def, workers);
    renderer->frame = frame_maker_frame(renderer->maker);
    encoding_init(&renderer->encoding, def);
    if (start_backend(renderer, window, error)) return renderer;
    renderer_destroy(renderer);
    return NULL;
}

void renderer_destroy(Renderer *renderer) {
    if (!renderer) return;
    if (renderer->backend) renderer->calls->destroy(renderer->backend);
    frame_maker_destroy(renderer->maker);
    workers_destroy(renderer->workers);
    window_destroy(renderer->own_window);
    free(renderer);
}

const RendererDef *renderer_def(const Renderer *renderer) {
    return &renderer->def;
}

const DisplayCurves *renderer_curves(const Renderer *renderer) {
    return &renderer->encoding.curves;
}

const char *renderer_backend_name(const Renderer *renderer) {
    return renderer->calls->name;
}

const char *renderer_gl_name(const Renderer *renderer) {
    return renderer->driver_name;
}

bool renderer_prepare(Renderer *renderer, const Stage *stage, Error *error) {
    if (!frame_maker_prepare(renderer->maker, stage, error) ||
        !renderer->calls->load(renderer->backend, renderer->frame, error))
        return false;
    if (!renderer->calls->rehearse) return true;
    Scene first;
    scene_at(stage, trajectory_start_s(&stage->trajectory), 1.0 / 60, &first);
    frame_maker_take_scene(renderer->maker, &first);
    return renderer->calls->rehearse(renderer->backend, renderer->frame, error);
}

void renderer_draw(Renderer *renderer, const Scene *scene) {
    frame_maker_take_scene(renderer->maker, scene);
    renderer->calls->draw(renderer->backend, renderer->frame);
}

void renderer_draw_blank(Renderer *renderer, const Stage *stage) {
    frame_maker_take_blank(renderer->maker, stage);
    renderer->calls->draw(renderer->backend, renderer->frame);
}

void renderer_cover(Renderer *renderer, const uint32_t *pixels, const PixelRect *rects,
                    size_t count) {
    renderer->calls->cover(renderer->backend, pixels, rects, count);
}

void renderer_finish(Renderer *renderer) {
    if (renderer->calls->finish) renderer->calls->finish(renderer->backend);
}

void renderer_read_pixels(Renderer *renderer, uint8_t *rgb) {
    renderer->calls->read_pixels(renderer->backend, rgb);
}

FrameFacts renderer_frame_facts(const Renderer *renderer) {
    const Frame *frame = renderer->frame;
    return (FrameFacts){frame->flurry ? renderer->calls->flakes_in_view(renderer->backend) : 0,
                        frame->lamps.clipped};
}

bool renderer_lamps_clipped(const Renderer *renderer) {
    return renderer->frame->lamps.clipped;
}

bool renderer_frame_is_broken(const Renderer *renderer) {
    return renderer->calls->is_broken(renderer->backend);
}

// These two give a value for each pixel of the last frame, the bottom row first.
static float *read_luminance(Renderer *renderer) {
    size_t width = (size_t)renderer->def.width, height = (size_t)renderer->def.height;
    uint8_t *rgb = NEW(uint8_t, 3 * width * height);
    float *luminance = NEW(float, width *height);
    renderer_read_pixels(renderer, rgb);
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++)
            luminance[(height - 1 - y) * width + x] =
                (float)encoding_luminance(&renderer->encoding, &rgb[3 * (y * width + x)]);
    free(rgb);
    return luminance;
}

static float *read_coverage(Renderer *renderer) {
    float *coverage = NEW(float, (size_t)renderer->def.width *(size_t)renderer->def.height);
    renderer->calls->read_coverage(renderer->backend, renderer->frame->vehicle.rect, coverage);
    return coverage;
}

double renderer_measure_surround_contrast(Renderer *renderer, const Scene *scene) {
    // Contrast is the vehicle's own, so its lamps are off.
    Scene unlit = *scene;
    for (size_t i = 0; i < unlit.lamp_count; i++) unlit.lights[i].candela = 0;
    renderer_draw(renderer, &unlit);
    if (!renderer->frame->vehicle.rect.width) return NAN;
    float *luminance = read_luminance(renderer), *coverage = read_coverage(renderer);
    double contrast =
        surround_contrast(luminance, coverage, renderer->def.width, renderer->def.height);
    free(coverage);
    free(luminance);
    return contrast;
}

double renderer_measure_backdrop(Renderer *renderer, const Scene *scene) {
    renderer_draw(renderer, scene);
    if (!renderer->frame->vehicle.rect.width) return NAN;
    float *coverage = read_coverage(renderer);
    Scene empty = *scene;
    scene_hide_vehicle(&empty);
    renderer_draw(renderer, &empty);
    float *luminance = read_luminance(renderer);
    double contrast = backdrop_contrast(luminance, coverage, renderer->def.width,
                                        renderer->def.height, scene->stage->params.exposure);
    free(coverage);
    free(luminance);
    return contrast;
}
