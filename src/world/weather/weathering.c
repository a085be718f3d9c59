#include "world/weather/weathering.h"

#include "base/maths.h"
#include "world/light/sky.h"

// Fresh snow is ten times as deep as its water.
static const double SNOW_CM_PER_MM = 1, MELT_CM_PER_MM_OF_RAIN = 0.5;
static const double RAIN_TO_SOAK_MM = 2, SNOW_TO_HIDE_WET_MM = 2, DRYING_H = 3;
static const double BARE_BELOW_CM = 0.2, STICKS_FROM_CM = 1, COVERED_FROM_CM = 25;

// Wetness w follows dw/dt = soaking (1 - w) - drying w, solved exactly so that any step will do.
static double wetness_after(const Params *params, double wetness, double hours) {
    double soaking = params->rain_mm_h / RAIN_TO_SOAK_MM;
    double drying = params->snow_mm_h / SNOW_TO_HIDE_WET_MM + (soaking > 0 ? 0 : 1 / DRYING_H);
    double settled = soaking / (soaking + drying);
    return lerp(settled, wetness, exp(-(soaking + drying) * hours));
}

double weathering_wetness(const Params *params) {
    return isnan(params->wetness) ? wetness_after(params, 0, 1) : params->wetness;
}

// Rough figures. Those for wet snow are guesses, between dry snow's and the 0.1 of ice.
double weathering_friction(const Params *params) {
    static const double DRY[] = {
        [SURFACE_BARE] = 0.8, [SURFACE_PLOWED] = 0.4, [SURFACE_COVERED] = 0.25};
    static const double WET[] = {
        [SURFACE_BARE] = 0.5, [SURFACE_PLOWED] = 0.3, [SURFACE_COVERED] = 0.15};
    return lerp(DRY[params->road_surface], WET[params->road_surface], weathering_wetness(params));
}

static int surface_after(int surface, double depth_cm, double growth_cm_h) {
    if (growth_cm_h > 0 && depth_cm >= COVERED_FROM_CM) return SURFACE_COVERED;
    if (growth_cm_h > 0 && depth_cm >= STICKS_FROM_CM && surface == SURFACE_BARE)
        return SURFACE_PLOWED;
    if (growth_cm_h < 0 && depth_cm < BARE_BELOW_CM) return SURFACE_BARE;
    if (growth_cm_h < 0 && depth_cm < COVERED_FROM_CM && surface == SURFACE_COVERED)
        return SURFACE_PLOWED;
    return surface;
}

Params weathering_advance(const Params *params, double seconds) {
    Params later = *params;
    double hours = seconds / 3600;
    double growth_cm_h =
        params->snow_mm_h * SNOW_CM_PER_MM - params->rain_mm_h * MELT_CM_PER_MM_OF_RAIN;
    later.snow_depth_cm =
        clamp(params->snow_depth_cm + growth_cm_h * hours, 0, param_find("snow_depth_cm")->high);
    later.wetness = wetness_after(params, weathering_wetness(params), hours);
    later.road_surface = surface_after(params->road_surface, later.snow_depth_cm, growth_cm_h);
    later.time_of_day = (TimeOfDay){TIME_HOUR, fmod(sky_hour(params->time_of_day) + hours, 24)};
    return later;
}
