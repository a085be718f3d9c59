// Which flakes the budget buys.
#include <assert.h>

#include "snow/sources/fall.h"
#include "world/weather/air.h"

// By eye: the number of flakes drawn per cubic metre falls with this power of the distance.
static const double THINNING = 2.2;
// By eye: this share of the budget falls within this range of the plow, where its lamps light it.
static const double PLOW_SHARE = 0.1, PLOW_RANGE_M = 6;
// The largest flakes are drawn to just past the plow, but within these distances.
static const double PAST_PLOW_M = 10, LEAST_FAR_M = 35, MOST_FAR_M = 90;
// In mean diameters: ln(10), within which lie nine tenths of the flakes above any size.
static const double WIDEST_SPAN = 2.3;

// N(D) = per_m3 / mean_m * exp(-D / mean_m), in the particle's own diameter.
typedef struct {
    double per_m3, mean_m, largest_m;
} Spectrum;

// Gunn and Marshall's melted sizes, four times as wide as flakes; Marshall and Palmer's drops.
static Spectrum spectrum_of(FallKind kind, double mm_h) {
    if (kind == FALL_SNOW) {
        double slope_per_mm = 2.55 * pow(mm_h, -0.48);
        return (Spectrum){3800 * pow(mm_h, -0.87) / slope_per_mm, 4e-3 / slope_per_mm, 0.03};
    }
    double slope_per_mm = 4.1 * pow(mm_h, -0.21);
    return (Spectrum){8000 / slope_per_mm, 1e-3 / slope_per_mm, 0.007};
}

// Fits to measured terminal speeds. Flakes fall at about 1 m/s whatever their size. Drops fall at
// 4 m/s at 1 mm, and 9 m/s at 5 mm.
double fall_speed_mps(FallKind kind, double diameter_m) {
    double mm = 1e3 * diameter_m;
    return kind == FALL_SNOW ? 0.8 * pow(mm, 0.16) : fmax(9.65 - 10.3 * exp(-0.6 * mm), 0.5);
}

// The volume that is in view and above the ground, out to a distance.
static double volume_in_view_m3(const FallDef *def, double range_m) {
    const View *view = def->view;
    double across_rad = 2 * atan(0.5 * view->width / view->focal_px);
    double half_sine = sin(atan(0.5 * view->height / view->focal_px));
    double half_m3 = across_rad * half_sine * pow(range_m, 3) / 3;
    double slab_m3 = across_rad * range_m * range_m / 2 * def->stage->params.eye_height_m;
    return half_m3 + (def->air_only ? half_m3 : 1 / hypot(1 / half_m3, 1 / slab_m3));
}

static void finish_band(Band *band, const FallDef *def, int number) {
    band->speed_mps = fall_speed_mps(def->kind, band->smallest_m + band->size_span_m / 2);
    band->cell_m = cbrt(def->cluster_size / band->per_m3);
    band->key = flurry_key(flurry_key(def->stage->seed, def->kind), number);
}

// Every flake is drawn out to `full_m`. Returns how many are then in view.
static double cut_bands(Fall *fall, const FallDef *def, Spectrum spectrum, double full_m) {
    double plow_m = def->kind == FALL_SNOW && !def->air_only
                        ? trajectory_set_gap_m(&def->stage->trajectory) + PAST_PLOW_M
                        : 0;
    double far_m = fmax(clamp(plow_m, LEAST_FAR_M, MOST_FAR_M), 3 * full_m);
    double ratio = pow(far_m / full_m, 1.0 / (FALL_BAND_COUNT - 1));
    double step = THINNING * log(ratio), count = 0; // in mean diameters
    for (int i = 0; i < FALL_BAND_COUNT; i++) {
        bool last = i == FALL_BAND_COUNT - 1;
        double smallest_m = fmin(i * step * spectrum.mean_m, 0.75 * spectrum.largest_m);
        double span_m = (last ? WIDEST_SPAN : fmin(step, WIDEST_SPAN)) * spectrum.mean_m;
        Band *band = &fall->bands[i];
        *band = (Band){
            .smallest_m = smallest_m,
            .size_span_m = fmin(span_m, spectrum.largest_m - smallest_m),
            .per_m3 = spectrum.per_m3 * exp(-i * step) * (last ? 1 : 1 - exp(-step)),
            .range_m = full_m * pow(ratio, i),
        };
        finish_band(band, def, i);
        count += band->per_m3 * fmax(volume_in_view_m3(def, band->range_m) -
                                         volume_in_view_m3(def, FLAKE_NEAREST_M),
                                     0);
    }
    return count;
}

static double band_area_per_m(const Band *band) {
    return band->per_m3 * flurry_mean_area_m2(band->smallest_m, band->size_span_m);
}

double fall_drawn_extinction_per_m(const Fall *fall, double distance_m) {
    if (fall->extinction_per_m == 0) return 0;
    double area_per_m = 0;
    for (int i = 0; i < FALL_BAND_COUNT; i++)
        area_per_m +=
            band_area_per_m(&fall->bands[i]) * fall_range_fade(&fall->bands[i], distance_m);
    double near = clamp((distance_m - FLAKE_NEAREST_M) / (FLAKE_CLEAR_M - FLAKE_NEAREST_M), 0, 1);
    return area_per_m * fall->opacity * (1 + distance_m / fall->doubling_m) * near;
}

// The fade takes half of the last three tenths of the range.
double fall_depth_at_plow(const Fall *fall, double distance_m, double wake_m) {
    double seen_m = distance_m - (FLAKE_NEAREST_M + FLAKE_CLEAR_M) / 2;
    double filled_m = fmin(0.85 * fall->at_plow.range_m, seen_m) - wake_m;
    return band_area_per_m(&fall->at_plow) * fall->opacity * fmax(filled_m, 0);
}

// Flakes stand for as many as they can without the drawn ones passing the true extinction.
static void choose_doubling(Fall *fall) {
    double far_m = fall->bands[FALL_BAND_COUNT - 1].range_m;
    // The least that looks right, by eye. A drop is a faint streak, and can stand for more.
    fall->doubling_m = fall->kind == FALL_SNOW ? 60 : 10;
    for (int step = 1; step <= 64; step++)
        while (fall_drawn_extinction_per_m(fall, far_m * step / 64) > 1.05 * fall->extinction_per_m)
            fall->doubling_m *= 1.2;
}

static void plan_band_at_plow(Fall *fall, const FallDef *def, double flakes, Spectrum spectrum) {
    Band *band = &fall->at_plow;
    // The ball is centred 2 m up, so about seven tenths of it are above the road.
    double above_ground_m3 = 0.7 * 4 / 3 * M_PI * pow(PLOW_RANGE_M, 3);
    *band = (Band){.smallest_m = spectrum.mean_m,
                   .size_span_m = 3 * spectrum.mean_m,
                   .per_m3 = flakes / above_ground_m3,
                   .range_m = PLOW_RANGE_M};
    double room_per_m =
        fall->extinction_per_m -
        fall_drawn_extinction_per_m(fall, trajectory_set_gap_m(&def->stage->trajectory));
    // They take at most half of the extinction that the other bands leave undrawn there.
    double shrink =
        sqrt(clamp(0.5 * room_per_m / (band_area_per_m(band) * fall->opacity), 0.01, 1));
    band->smallest_m *= shrink;
    band->size_span_m *= shrink;
    finish_band(band, def, FALL_BAND_COUNT);
}

// Where the stated visibility is more than the precipitation allows, the flakes turn faint.
static double extinction_of(FallKind kind, const Params *params) {
    double snow = air_snow_extinction_per_m(params->snow_mm_h);
    double rain = air_rain_extinction_per_m(params->rain_mm_h);
    double allowed = fmin(air_extinction_per_m(params->visibility_m) / (snow + rain), 1);
    return (kind == FALL_SNOW ? snow : rain) * allowed;
}

Fall fall_plan(const FallDef *def) {
    const Params *params = &def->stage->params;
    Fall fall = {.kind = def->kind};
    double mm_h = def->kind == FALL_SNOW ? params->snow_mm_h : params->rain_mm_h;
    if (mm_h <= 0 || def->flakes < 1) return fall;
    // The formulas give ever more and smaller particles as the rate nears 0.
    Spectrum spectrum = spectrum_of(def->kind, fmax(mm_h, 0.01));
    double at_plow = def->air_only ? 0 : PLOW_SHARE * def->flakes;

    double low_m = 1e-3, high_m = 1e3;
    for (int i = 0; i < 24; i++) {
        double full_m = sqrt(low_m * high_m);
        *(cut_bands(&fall, def, spectrum, full_m) < def->flakes - at_plow ? &low_m : &high_m) =
            full_m;
    }
    double area_per_m = 0;
    for (int i = 0; i < FALL_BAND_COUNT; i++) area_per_m += band_area_per_m(&fall.bands[i]);
    fall.extinction_per_m = extinction_of(def->kind, params);
    assert(area_per_m > 0);
    fall.opacity = fall.extinction_per_m / area_per_m;
    choose_doubling(&fall);
    if (at_plow > 0) plan_band_at_plow(&fall, def, at_plow, spectrum);
    return fall;
}
