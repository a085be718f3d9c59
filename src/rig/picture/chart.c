#include "rig/picture/chart.h"

#include <stdio.h>

// The laws are written out here, so that the check owes nothing to the code that it checks.
static const double GAP_M = 20, HALF_WIDTH_M = 1.25, EYE_HEIGHT_M = 1.2;
static const double CLEAR_M = 1e5, FOG_M = 80, HORIZON_CD_M2 = 3000, EXPOSURE = 0.5;

// In the sky just over the horizon, and on the box at that height.
enum { MIDDLE_X = CAMERA_WIDTH_PX / 2, MIDDLE_Y = CAMERA_HEIGHT_PX / 2, ROWS = 16 };
enum { TOP_ROW = MIDDLE_Y - 4 - ROWS };
static const PixelRect SKY = {0, TOP_ROW, 64, ROWS}, BOX = {MIDDLE_X - 32, TOP_ROW, 64, ROWS};

static double focal_px(void) {
    return CAMERA_WIDTH_PX / 2.0 / tan(CAMERA_FOV_DEG / 2 * M_PI / 180);
}

// Koschmieder's law, with visibility where 5% is left.
static double transmittance(double visibility_m) {
    return pow(0.05, GAP_M / visibility_m);
}

static bool shoot_box(TestCamera *camera, double contrast, double visibility_m, const char *lights,
                      Error *error) {
    char settings[512];
    snprintf(settings, sizeof settings,
             "road=straight bloom=false gap_m=%g eye_height_m=%g "
             "horizon_cd_m2=%g exposure=%g contrast=%g visibility_m=%g lights=%s",
             GAP_M, EYE_HEIGHT_M, HORIZON_CD_M2, EXPOSURE, contrast, visibility_m, lights);
    return test_camera_shoot(camera, settings, error);
}

static double darkness_of(const TestCamera *camera, PixelRect rect) {
    return 1 - test_camera_mean_light(camera, rect) / test_camera_mean_light(camera, SKY);
}

bool chart_contrast_error(TestCamera *camera, double *found, Error *error) {
    const double contrast = 0.3;
    if (!shoot_box(camera, contrast, CLEAR_M, "off", error)) return false;
    *found = darkness_of(camera, BOX) - contrast * transmittance(CLEAR_M);
    return true;
}

bool chart_visibility_error_percent(TestCamera *camera, double *found, Error *error) {
    const double contrast = 0.8;
    if (!shoot_box(camera, contrast, FOG_M, "off", error)) return false;
    double visibility_m = GAP_M * log(0.05) / log(darkness_of(camera, BOX) / contrast);
    *found = 100 * (visibility_m / FOG_M - 1);
    return true;
}

// A strip across the edge is as dark as the share of it that the box covers.
bool chart_edge_error_px(TestCamera *camera, double *found, Error *error) {
    if (!shoot_box(camera, 1, CLEAR_M, "off", error)) return false;
    double edge_px = MIDDLE_X + focal_px() * HALF_WIDTH_M / GAP_M;
    PixelRect strip = {(int)edge_px - 2, TOP_ROW, 5, ROWS}, inside = strip, outside = strip;
    inside.x -= strip.width, outside.x += strip.width;
    double sky = test_camera_mean_light(camera, outside);
    double covered = (sky - test_camera_mean_light(camera, strip)) /
                     (sky - test_camera_mean_light(camera, inside));
    *found = strip.x + strip.width * covered - edge_px;
    return true;
}

// Allard's law. Illuminance is luminance times solid angle, and the box beside the lamp gives what
// lies under it.
bool chart_lamp_error_percent(TestCamera *camera, double *found, Error *error) {
    const double candela = 120, above_eye_m = 0.8;
    enum { REACH_PX = 10 };
    char lights[128];
    snprintf(lights, sizeof lights,
             "{\"lamps\":[{\"at\":[0,%g],\"color\":\"white\",\"candela\":%g}]}",
             EYE_HEIGHT_M + above_eye_m, candela);
    if (!shoot_box(camera, 0.9, FOG_M, lights, error)) return false;
    int y = MIDDLE_Y - (int)(focal_px() * above_eye_m / GAP_M);
    PixelRect lamp = {MIDDLE_X - REACH_PX, y - REACH_PX, 2 * REACH_PX, 2 * REACH_PX}, beside = lamp;
    beside.x += lamp.width;
    double added = test_camera_mean_light(camera, lamp) - test_camera_mean_light(camera, beside);
    double lux = added * HORIZON_CD_M2 / EXPOSURE * lamp.width * lamp.height / pow(focal_px(), 2);
    *found = 100 * (lux / (candela * transmittance(FOG_M) / (GAP_M * GAP_M)) - 1);
    return true;
}
