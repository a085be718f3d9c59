#include "render/flakes/flakes.h"

#include "base/memory.h"
#include "render/flakes/gpu_flakes.h"
#include "render/flakes/obstacles.h"
#include "snow/splatter.h"

struct Flakes {
    FlakesDef def;
    Snow *snow;
    Obstacles *obstacles;
    Splatter *splatter; // NULL on the gl back end
    GLuint splatted;
    GpuFlakes *gpu;       // made when it is first needed
    bool on_gpu;          // of the stage
    const Flurry *flurry; // of the frame, or NULL when the air is empty
};

static bool create_parts(Flakes *flakes, Error *error) {
    const FlakesDef *def = &flakes->def;
    flakes->snow = snow_create(&(SnowDef){.width = def->width,
                                          .height = def->height,
                                          .focal_px = def->focal_px,
                                          .budget = def->budget,
                                          .air_only = def->air_only});
    flakes->obstacles = obstacles_create(error);
    if (!flakes->obstacles) return false;
    if (def->backend == BACKEND_GL || (def->backend == BACKEND_AUTO && !gl_is_software()))
        return true;
    flakes->splatted = gl_texture_create(def->width, def->height, GL_RGBA16F);
    flakes->splatter = splatter_create(flakes->snow, def->width, def->height, 0, error);
    return flakes->splatter != NULL;
}

Flakes *flakes_create(const FlakesDef *def, Error *error) {
    Flakes *flakes = NEW(Flakes, 1);
    flakes->def = *def;
    if (create_parts(flakes, error)) return flakes;
    flakes_destroy(flakes);
    return NULL;
}

void flakes_destroy(Flakes *flakes) {
    if (!flakes) return;
    splatter_destroy(flakes->splatter);
    glDeleteTextures(1, &flakes->splatted);
    gpu_flakes_destroy(flakes->gpu);
    obstacles_destroy(flakes->obstacles);
    snow_destroy(flakes->snow);
    free(flakes);
}

const char *flakes_backend_name(const Flakes *flakes) {
    return flakes->splatter ? "cpu" : "gl";
}

bool flakes_prepare(Flakes *flakes, const Stage *stage, Error *error) {
    snow_prepare(flakes->snow, stage);
    FlakeBlending blending = (FlakeBlending)stage->params.flake_blending;
    // Only OpenGL sorts, so sorted flakes go there whatever the back end.
    flakes->on_gpu = !flakes->splatter || blending == BLENDING_SORTED;
    flakes->flurry = NULL;
    if (!flakes->on_gpu) {
        splatter_prepare(flakes->splatter);
        return true;
    }
    if (!flakes->gpu)
        flakes->gpu = gpu_flakes_create(flakes->snow, flakes->def.width, flakes->def.height, error);
    return flakes->gpu && gpu_flakes_prepare(flakes->gpu, blending, error);
}

void flakes_begin(Flakes *flakes, const Scene *scene) {
    obstacles_set_eye(flakes->obstacles, scene->eye.at);
    flakes->flurry = snow_is_empty(flakes->snow) ? NULL : snow_compose(flakes->snow, scene);
    if (!flakes->flurry || flakes->on_gpu) return;
    splatter_begin(flakes->splatter, flakes->flurry,
                   scene->stage->params.flake_blending == BLENDING_ADDITIVE);
}

void flakes_draw_obstacles(Flakes *flakes) {
    obstacles_draw(flakes->obstacles, snow_air_flow(flakes->snow));
}

FlakeLayer flakes_end(Flakes *flakes, bool memory_will_do) {
    if (!flakes->flurry) return (FlakeLayer){0};
    if (flakes->on_gpu)
        return (FlakeLayer){.texture = gpu_flakes_draw(flakes->gpu, flakes->flurry)};
    const uint16_t *halves = splatter_end(flakes->splatter);
    int width = flakes->def.width;
    if (memory_will_do)
        return (FlakeLayer){.halves = halves, .row_length = splatter_row_length(width)};
    gl_texture_bind(0, flakes->splatted);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, splatter_row_length(width));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width, flakes->def.height, GL_RGBA, GL_HALF_FLOAT,
                    halves);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    return (FlakeLayer){.texture = flakes->splatted};
}

int flakes_in_view(const Flakes *flakes) {
    if (!flakes->flurry) return 0;
    return flakes->on_gpu ? gpu_flakes_in_view(flakes->gpu)
                          : splatter_flakes_in_view(flakes->splatter);
}

double flakes_optical_depth(const Flakes *flakes, double distance_m) {
    return snow_optical_depth(flakes->snow, distance_m, true);
}

// The line that ends at the whole depth, and meets the true curve at half of it.
DrawnHaze flakes_drawn_haze(const Flakes *flakes) {
    double low_m = 0, high_m = 1e4, whole = snow_optical_depth(flakes->snow, high_m, false);
    if (whole <= 0) return (DrawnHaze){0};
    for (int step = 0; step < 20; step++) {
        double middle_m = (low_m + high_m) / 2;
        *(snow_optical_depth(flakes->snow, middle_m, false) < whole / 2 ? &low_m : &high_m) =
            middle_m;
    }
    return (DrawnHaze){whole / (2 * high_m), 2 * high_m};
}
