#include "world/stage.h"

#include "base/maths.h"
#include "world/light/lamp_screen.h"
#include "world/vehicle/contrast.h"
#include "world/weather/air.h"
#include "world/weather/weathering.h"

// Automatic values are rounded, so that they read well and owe nothing to libm's last bit.
static double rounded(double number, double steps_per_unit) {
    return round(number * steps_per_unit) / steps_per_unit;
}

// The paint's own contrast is the one at the plow, whatever polarity and contrast_at say.
static void take_contrast_from_paint(Stage *stage) {
    Params *params = &stage->params;
    double own = contrast_of_paint(stage->rear_view, params_paint(params));
    params->contrast = rounded(fabs(own), 1e4);
    params->polarity = own > 0 ? POLARITY_LIGHTER : POLARITY_DARKER;
    if (params->contrast_at != CONTRAST_AT_PLOW)
        params->contrast =
            rounded(params->contrast * air_transmittance(params->gap_m, params->visibility_m) *
                        (1 - params->plume),
                    1e6);
}

void stage_settle(Stage *stage) {
    Params *staged = &stage->params;
    stage->trajectory = trajectory_scripted(staged, stage->seed);
    if (isnan(staged->own_speed_mph)) staged->own_speed_mph = staged->plow_speed_mph;
    if (isnan(staged->start_m)) staged->start_m = 0;
    if (isnan(staged->visibility_m))
        staged->visibility_m = rounded(air_visibility_m(staged->snow_mm_h, staged->rain_mm_h), 10);
    if (isnan(staged->wetness)) staged->wetness = rounded(weathering_wetness(staged), 100);
    if (isnan(staged->friction)) staged->friction = rounded(weathering_friction(staged), 1000);
    if (!params_have_vehicle(staged)) staged->contrast = 0;
    if (isnan(staged->contrast)) take_contrast_from_paint(stage);

    double heading_rad = road_point_at(stage->road, staged->start_m).heading_rad;
    stage->wind_from_rad = heading_rad - radians(staged->wind_from_deg);
    stage->sky = sky_for(staged, heading_rad);
    if (isnan(staged->horizon_cd_m2))
        staged->horizon_cd_m2 = rounded(stage->sky.horizon_cd_m2, 1e6);
    if (isnan(staged->exposure)) staged->exposure = rounded(stage->sky.exposure, 1e6);
    if (staged->headlights == HEADLIGHTS_AUTO)
        staged->headlights = stage->sky.is_dark ? HEADLIGHTS_LOW : HEADLIGHTS_OFF;
    // A replay stages these filled-in values, and must get the very same sky.
    stage->sky = sky_for(staged, heading_rad);
    // A design fits one gain to all its trials. This is for a trial that stands alone.
    if (isnan(staged->lamp_gain)) staged->lamp_gain = lamps_fitting_gain(stage);
}

RoadExtremes stage_road_extremes(const Stage *stage, double until_s) {
    const double STEP_M = 5;
    const Params *params = &stage->params;
    TrajectoryPoint last = trajectory_at(&stage->trajectory, until_s);
    double reach_m = last.own_m + last.gap_m;
    if (road_is_loop(stage->road)) reach_m = fmin(reach_m, 1.1 * road_length_m(stage->road));
    double end_m = road_advance(stage->road, params->start_m, reach_m);
    int steps = (int)ceil(fmax(reach_m, STEP_M) / STEP_M);
    RoadExtremes most = {0};
    for (int step = 0; step <= steps; step++) {
        RoadPoint point =
            road_point_at(stage->road, lerp(params->start_m, end_m, (double)step / steps));
        most.curvature_per_m = fmax(most.curvature_per_m, fabs(point.curvature_per_m));
        most.grade = fmax(most.grade, fabs(point.grade));
    }
    return most;
}
