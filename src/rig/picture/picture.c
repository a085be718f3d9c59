#include "rig/picture/picture.h"

#include <string.h>

#include "base/lanes.h"
#include "base/memory.h"
#include "rig/picture/chart.h"

// Each limit is some three times the error of a sound back end at this size.
static const struct {
    const char *name, *unit;
    int decimals;
    double limit;
    bool (*measure)(TestCamera *camera, double *found, Error *error);
} MEASURES[] = {
    {"contrast", "", 4, 0.005, chart_contrast_error},
    {"visibility", "%", 1, 3, chart_visibility_error_percent},
    {"an edge", " px", 3, 0.06, chart_edge_error_px},
    {"a lamp", "%", 1, 5, chart_lamp_error_percent},
};

// Bright flakes before a dark box: without them, this picture is over twice the limit away.
#define SNOW "road=straight lights=off contrast=0.7 gap_m=8 snow_mm_h=10 visibility_m=150 "
#define PLOW "vehicle=plow start_m=1966 "

static const struct {
    const char *name, *settings;
    PictureDepth depth;
} SCENES[] = {
    {"snow", SNOW, PICTURE_QUICK},
    {"sorted snow", SNOW "flake_blending=sorted", PICTURE_FULL},
    {"a sunny day", PLOW "time_of_day=10 cloud_cover=0.4 flash_phase=0.1", PICTURE_FULL},
    {"a blizzard", PLOW "gap_m=30 snow_mm_h=4 plume=0.5 visibility_m=150", PICTURE_FULL},
    {"a wet night", PLOW "time_of_day=night wetness=1 road_surface=bare street_lamps=true",
     PICTURE_FULL},
};
// Twice what the tests allow, since a card may filter its textures in a way of its own.
static const double MOST_CODES_RMS = 4;

static bool is_gl(const PictureVerdict *verdict) {
    return strcmp(verdict->backend, "gl") == 0;
}

static void begin_fault(PictureVerdict *verdict) {
    if (!verdict->is_right) buffer_add(&verdict->faults, "; ");
    verdict->is_right = false;
}

static void judge(PictureVerdict *verdict, const char *name, double found, double limit,
                  int decimals, const char *unit) {
    buffer_printf(&verdict->figures, "%s%s %.*f%s", verdict->figures.length ? ", " : "", name,
                  decimals, fabs(found), unit);
    if (fabs(found) <= limit) return;
    begin_fault(verdict);
    buffer_printf(&verdict->faults, "%s is off by %.*f%s, where %g is allowed", name, decimals,
                  fabs(found), unit, limit);
}

static bool measure_physics(TestCamera *camera, PictureVerdict *verdict, Error *error) {
    for (size_t i = 0; i < COUNT_OF(MEASURES); i++) {
        double found = NAN;
        if (!MEASURES[i].measure(camera, &found, error)) return false;
        judge(verdict, MEASURES[i].name, found, MEASURES[i].limit, MEASURES[i].decimals,
              MEASURES[i].unit);
    }
    return true;
}

static double codes_rms(const uint8_t *a, const uint8_t *b) {
    double sum = 0;
    for (int i = 0; i < CAMERA_CODES; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
    return sqrt(sum / CAMERA_CODES);
}

// The portable kernels are the reference, so the wide ones are tried too.
static bool compare_scenes(TestCamera *camera, PictureDepth depth, PictureVerdict *verdict,
                           Error *error) {
    TestCamera reference;
    bool drawn = test_camera_open(&reference, NULL, BACKEND_CPU, PORTABLE_LANES, error);
    for (size_t i = 0; drawn && i < COUNT_OF(SCENES) && SCENES[i].depth <= depth; i++) {
        drawn = test_camera_shoot(camera, SCENES[i].settings, error) &&
                test_camera_shoot(&reference, SCENES[i].settings, error);
        if (drawn)
            judge(verdict, SCENES[i].name, codes_rms(camera->codes, reference.codes),
                  MOST_CODES_RMS, 1, " codes");
    }
    test_camera_close(&reference);
    return drawn;
}

static void examine(TestCamera *camera, PictureDepth depth, PictureVerdict *verdict) {
    verdict->backend = renderer_backend_name(camera->renderer);
    bool compares = depth == PICTURE_FULL || is_gl(verdict);
    Error error;
    if (!measure_physics(camera, verdict, &error) ||
        (compares && !compare_scenes(camera, depth, verdict, &error))) {
        begin_fault(verdict);
        buffer_printf(&verdict->faults, "a test picture could not be drawn (%s)", error.message);
    }
    if (!camera->is_broken) return;
    begin_fault(verdict);
    buffer_add(&verdict->faults, "some of its light is not a number");
}

bool picture_check(Window *window, Backend backend, PictureDepth depth, PictureVerdict *verdict,
                   Error *error) {
    *verdict = (PictureVerdict){.is_right = true};
    TestCamera camera;
    bool opened = test_camera_open(&camera, window, backend, 0, error);
    if (opened) examine(&camera, depth, verdict);
    test_camera_close(&camera);
    return opened;
}

void picture_verdict_release(PictureVerdict *verdict) {
    buffer_release(&verdict->figures);
    buffer_release(&verdict->faults);
}

const char *picture_advice(const PictureVerdict *verdict) {
    return is_gl(verdict)
               ? "Use --backend cpu, which needs no driver, or update the graphics driver."
               : "Install plowlab again. If that does not help, report it, with the file from "
                 "`plowlab doctor --out FILE`.";
}
