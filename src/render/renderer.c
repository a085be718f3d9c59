#include "render/renderer.h"

#include "base/memory.h"
#include "platform/window.h"
#include "render/display/display.h"
#include "render/frame_block.h"
#include "render/lamp_pass.h"
#include "render/landscape/landscape.h"
#include "render/surround.h"
#include "render/vehicle/vehicle_pass.h"
#include "world/weather/air.h"

struct Renderer {
    View view; // its eye is set for each frame
    GLuint frame_block;
    Flakes *flakes;
    Display *display;
    bool lamps_clipped;
    // An overlay has none of the rest.
    Target scene_target;
    Landscape *landscape;
    VehiclePass *vehicle;
    LampPass *lamps;
};

RendererDef renderer_def_default(void) {
    return (RendererDef){.width = 1280, .height = 720, .fov_deg = 40, .flakes = 100000};
}

static bool start_opengl(Error *error) {
    if (!gladLoadGL(window_gl_function) || !GLAD_GL_VERSION_3_3)
        return FAIL(error, ERROR_FAILED,
                    "This graphics driver lacks OpenGL 3.3. Update it, or install Mesa.");
    glDisable(GL_DITHER); // the last pass has its own
    glDepthFunc(GL_LEQUAL);
    return true;
}

static bool create_world_passes(Renderer *renderer, Backend backend, Error *error) {
    const View *view = &renderer->view;
    if (!gl_target_create(&renderer->scene_target, view->width, view->height, GL_RGBA16F, true,
                          error))
        return false;
    renderer->landscape = landscape_create(error);
    if (!renderer->landscape) return false;
    renderer->vehicle = vehicle_pass_create(view->width, view->height,
                                            backend != BACKEND_GL && gl_is_software(), error);
    if (!renderer->vehicle) return false;
    renderer->lamps = lamp_pass_create(&renderer->scene_target, view->focal_px, error);
    return renderer->lamps != NULL;
}

static bool create_passes(Renderer *renderer, const RendererDef *def, Error *error) {
    renderer->frame_block = frame_block_create();
    renderer->display = display_create(def, error);
    if (!renderer->display) return false;
    FlakesDef flakes = {.width = def->width,
                        .height = def->height,
                        .focal_px = renderer->view.focal_px,
                        .budget = def->flakes,
                        .backend = def->backend,
                        .air_only = def->overlay};
    renderer->flakes = flakes_create(&flakes, error);
    return renderer->flakes && (def->overlay || create_world_passes(renderer, def->backend, error));
}

Renderer *renderer_create(const RendererDef *def, Error *error) {
    if (!start_opengl(error)) return NULL;
    Renderer *renderer = NEW(Renderer, 1);
    renderer->view = (View){.width = def->width,
                            .height = def->height,
                            .focal_px = view_focal_px(def->width, def->fov_deg)};
    if (create_passes(renderer, def, error)) return renderer;
    renderer_destroy(renderer);
    return NULL;
}

void renderer_destroy(Renderer *renderer) {
    if (!renderer) return;
    lamp_pass_destroy(renderer->lamps);
    vehicle_pass_destroy(renderer->vehicle);
    if (renderer->landscape) landscape_destroy(renderer->landscape);
    gl_target_destroy(&renderer->scene_target);
    if (renderer->flakes) flakes_destroy(renderer->flakes);
    display_destroy(renderer->display);
    glDeleteBuffers(1, &renderer->frame_block);
    free(renderer);
}

const char *renderer_backend_name(const Renderer *renderer) {
    return flakes_backend_name(renderer->flakes);
}

const char *renderer_gl_name(const Renderer *renderer) {
    (void)renderer; // it stands for the context, which only then is known to be loaded
    return (const char *)glGetString(GL_RENDERER);
}

bool renderer_prepare(Renderer *renderer, const Stage *stage, Error *error) {
    if (!flakes_prepare(renderer->flakes, stage, error)) return false;
    if (renderer->landscape && !(landscape_prepare(renderer->landscape, stage, error) &&
                                 vehicle_pass_prepare(renderer->vehicle, stage, error)))
        return false;
    // Drivers put off compiling a shader until it first draws.
    Scene first;
    scene_at(stage, trajectory_start_s(&stage->trajectory), 1.0 / 60, &first);
    renderer_draw(renderer, &first);
    renderer_finish(renderer);
    GLenum fault = glGetError();
    return fault == GL_NO_ERROR ||
           FAIL(error, ERROR_FAILED,
                "The graphics driver failed with error 0x%x. Try a smaller size or fewer flakes.",
                fault);
}

static void draw_world(Renderer *renderer, const Scene *scene) {
    const View *view = &renderer->view;
    // The whole vehicle is hazed as its rear face is, so that the gap alone sets its contrast.
    Vec3 eye = pose_to_local(&scene->vehicle, scene->eye.at);
    double distance_m = hypot(eye.x, eye.y);
    double flakes_depth = flakes_optical_depth(renderer->flakes, distance_m);
    double through_haze =
        air_transmittance(distance_m, scene->stage->params.visibility_m) * exp(flakes_depth);

    vehicle_pass_measure(renderer->vehicle, scene, view);
    gl_target_bind(&renderer->scene_target);
    glClear(GL_DEPTH_BUFFER_BIT);
    landscape_draw_ground(renderer->landscape, scene, view);
    flakes_draw_obstacles(renderer->flakes);
    landscape_draw_rest(renderer->landscape, scene, view);
    vehicle_pass_draw(renderer->vehicle, scene, view, through_haze);
    renderer->lamps_clipped = scene->light_count > scene->headlight_count &&
                              lamp_pass_draw(renderer->lamps, scene, view, flakes_depth);
    glFlush();
}

void renderer_draw(Renderer *renderer, const Scene *scene) {
    renderer->view.eye = scene->eye;
    frame_block_update(renderer->frame_block, scene, &renderer->view,
                       flakes_drawn_haze(renderer->flakes));
    flakes_begin(renderer->flakes, scene);
    Layers layers = {0};
    if (renderer->landscape) {
        draw_world(renderer, scene);
        layers.scene = &renderer->scene_target;
        if (scene->light_count > scene->headlight_count)
            layers.glow = lamp_pass_glow(renderer->lamps);
    }
    layers.flakes = flakes_end(renderer->flakes, display_reads_memory(renderer->display));
    display_draw(renderer->display, &layers, scene->stage);
}

void renderer_draw_blank(Renderer *renderer, const Stage *stage) {
    display_draw(renderer->display, &(Layers){0}, stage);
}

void renderer_finish(Renderer *renderer) {
    (void)renderer;
    glFinish();
}

void renderer_read_pixels(Renderer *renderer, uint8_t *rgb) {
    display_read_pixels(renderer->display, rgb);
}

FrameFacts renderer_frame_facts(const Renderer *renderer) {
    return (FrameFacts){flakes_in_view(renderer->flakes), renderer->lamps_clipped};
}

bool renderer_lamps_clipped(const Renderer *renderer) {
    return renderer->lamps_clipped;
}

double renderer_measure_surround_contrast(Renderer *renderer, const Scene *scene) {
    // Contrast is the vehicle's own, so its lamps are off.
    Scene unlit = *scene;
    for (size_t i = 0; i < unlit.lamp_count; i++) unlit.lights[i].candela = 0;
    renderer_draw(renderer, &unlit);

    size_t width = (size_t)renderer->view.width, height = (size_t)renderer->view.height;
    uint8_t *rgb = NEW(uint8_t, 3 * width * height);
    float *luminance = NEW(float, width *height), *coverage = NEW(float, width *height);
    renderer_read_pixels(renderer, rgb);
    for (size_t y = 0; y < height; y++)
        for (size_t x = 0; x < width; x++)
            luminance[(height - 1 - y) * width + x] =
                (float)display_luminance(renderer->display, &rgb[3 * (y * width + x)]);
    vehicle_pass_read_coverage(renderer->vehicle, coverage);
    double contrast = surround_contrast(luminance, coverage, (int)width, (int)height);
    free(coverage);
    free(luminance);
    free(rgb);
    return contrast;
}
