#include "world/vehicle/contrast.h"

#include "base/maths.h"
#include "world/weather/air.h"

#define STANDARD_REFLECTANCE 0.29 // that of highway orange
#define STAGED_ROUNDING 1e-4      // of a contrast that was taken from the paint

double contrast_of_paint(const RearView *view, Color paint) {
    return fmax(color_luminance(rear_view_mean_color(view, paint)), DARKEST_REFLECTANCE) - 1;
}

double contrast_knee(const Params *params) {
    return fmax(0.9, (1 + params->exposure) / 2);
}

// The most luminance that the display shows faithfully, in units of the horizon's.
static double ceiling(const Params *params) {
    return contrast_knee(params) / params->exposure;
}

static double through_air(const Params *params, double gap_m) {
    return air_transmittance(fmax(gap_m, 0), params->visibility_m);
}

// The share of the plow's own contrast that is left where the request applies.
static double share_requested(const Params *params, double gap_m) {
    if (params->contrast_at == CONTRAST_AT_PLOW) return 1;
    double where_m = params->contrast_at == CONTRAST_AT_EYE ? params->gap_m : gap_m;
    return fmax(through_air(params, where_m) * (1 - params->plume), 1e-30);
}

static double signed_contrast(const Params *params) {
    return params->polarity == POLARITY_DARKER && params->contrast > 0 ? -params->contrast
                                                                       : params->contrast;
}

static double at_the_plow(const Params *params, double contrast, double gap_m) {
    return clamp(contrast / share_requested(params, gap_m), -1, 1);
}

// What the subject is meant to see. It sets the paint, the pattern and the shadow, so that a plow
// at the subject's own equiluminance is as even as one at the photometer's.
static double apparent_contrast(const Params *params, double gap_m) {
    return at_the_plow(params, signed_contrast(params), gap_m);
}

static double own_contrast(const Params *params, double gap_m) {
    return at_the_plow(params, signed_contrast(params) + params->luminance_offset, gap_m);
}

double contrast_at_eye(const Stage *stage, double time_s) {
    const Params *params = &stage->params;
    double gap_m = trajectory_at(&stage->trajectory, time_s).gap_m;
    return own_contrast(params, gap_m) * through_air(params, gap_m) * (1 - params->plume);
}

// The plume comes and goes, so it makes no room under the ceiling.
static double limit_of_display(const Params *params, double gap_m) {
    if (params->polarity == POLARITY_DARKER) return INFINITY;
    return (ceiling(params) - 1) * share_requested(params, gap_m) / through_air(params, gap_m);
}

static bool check_without_offset(const Params *params, Error *error) {
    MotionBounds bounds = script_bounds(params);
    double vehicle = share_requested(params, bounds.farthest_m);
    double display = fmin(limit_of_display(params, bounds.nearest_m),
                          limit_of_display(params, bounds.farthest_m));
    double limit = fmin(vehicle, display);
    if (params->contrast <= limit + 1e-9) return true;
    double shown = floor(limit * 1000 + 1e-6) / 1000; // rounded down, so that it is accepted
    if (display < vehicle)
        return FAIL(error, ERROR_INPUT,
                    "contrast %g lighter is more than the display can show at exposure %g: the "
                    "possible range is 0 to %g. Lower contrast or exposure.",
                    params->contrast, params->exposure, shown);
    bool held = params->contrast_at == CONTRAST_AT_EYE_HELD;
    double gap_m = held ? bounds.farthest_m : params->gap_m;
    return FAIL(error, ERROR_INPUT,
                "contrast %g cannot reach the eye from %.3g m at visibility_m %g%s: the possible "
                "range is 0 to %g. Lower contrast or gap_m, or raise visibility_m.",
                params->contrast, gap_m, params->visibility_m,
                params->plume > 0 ? " through the plume" : "", shown);
}

bool contrast_check(const Params *params, Error *error) {
    if (params->luminance_offset == 0) return check_without_offset(params, error);
    double sum = signed_contrast(params) + params->luminance_offset;
    Params shown = *params;
    shown.contrast = fabs(sum);
    shown.polarity = sum > 0 ? POLARITY_LIGHTER : POLARITY_DARKER;
    if (check_without_offset(&shown, error)) return true;
    error_prefix(error, "with luminance_offset %g added, ", params->luminance_offset);
    return false;
}

Color contrast_paint(const RearView *view, const Params *params) {
    Color paint = params_paint(params);
    if (fabs(apparent_contrast(params, params->gap_m) - contrast_of_paint(view, paint)) <
        STAGED_ROUNDING)
        return paint;
    if (color_peak(paint) == 0) paint = (Color){1, 1, 1};
    return color_scale(paint,
                       fmin(STANDARD_REFLECTANCE / color_luminance(paint), 1 / color_peak(paint)));
}

static Shading shading_at(const RearView *view, const Params *params, double gap_m) {
    double own = contrast_of_paint(view, contrast_paint(view, params));
    double luminance = 1 + own_contrast(params, gap_m);
    // Differences within the vehicle shrink in step with its contrast, as they would in fog...
    double fade = fmin(fabs(apparent_contrast(params, gap_m)) / fmax(fabs(own), 0.1), 1);
    // ...and further if its brightest parts would pass the ceiling.
    double room = fmax(ceiling(params) - luminance, 0) / fmax(view->brightest - (1 + own), 1e-3);
    double pattern = fmin(fade, room) * (1 + own) / fmax(luminance, 1e-6);
    return (Shading){luminance, fmin(pattern, 1), fade};
}

Shading contrast_shading(const Stage *stage, double time_s) {
    return shading_at(stage->rear_view, &stage->params,
                      trajectory_at(&stage->trajectory, time_s).gap_m);
}

static bool paint_passes_ceiling(const RearView *view, const Params *params, double gap_m) {
    Color paint = contrast_paint(view, params);
    Shading shading = shading_at(view, params, gap_m);
    Sky sky = rear_view_overcast_sky(params);
    double upright_light = color_luminance(color_mix(sky.ambient_down, sky.ambient_up, 0.5));
    double reflectance = fmax(color_luminance(paint), DARKEST_REFLECTANCE);
    double w = upright_light * reflectance / (1 + contrast_of_paint(view, paint));
    double luminance = shading.luminance * (1 + shading.pattern * (w - 1));
    double strongest = luminance * color_peak(paint) / reflectance;
    return lerp(1, strongest, through_air(params, gap_m)) > ceiling(params);
}

bool contrast_desaturates(const RearView *view, const Params *params) {
    MotionBounds bounds = script_bounds(params);
    return color_luminance(view->painted) > 0 &&
           (paint_passes_ceiling(view, params, bounds.nearest_m) ||
            paint_passes_ceiling(view, params, bounds.farthest_m));
}
