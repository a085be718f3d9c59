// Falling snow or rain. Its sizes are cut into bands, and each band is an endless lattice of
// clusters that drifts with the wind and falls at its own speed. The larger its flakes, the further
// off a band is drawn, so what is left out as haze is what would be hardest to see.
#pragma once

#include "base/maths.h"
#include "snow/flurry.h"
#include "snow/wind/air_flow.h"

typedef enum { FALL_SNOW, FALL_RAIN } FallKind;

enum { FALL_BAND_COUNT = 8 };

typedef struct {
    double smallest_m, size_span_m, per_m3, speed_mps;
    double range_m; // from the eye, or for the band around the plow, from the plow
    double cell_m;
    uint32_t key;
} Band;

typedef struct {
    FallKind kind;
    double extinction_per_m; // of all of it, drawn or not; 0 when there is none
    double opacity;          // what makes the flakes' cross-sections add up to that
    double doubling_m;       // a flake stands for one more flake with each such distance
    Band bands[FALL_BAND_COUNT];
    Band at_plow; // smaller flakes, to fill the air about the lamps
} Fall;

typedef struct {
    FallKind kind;
    const Stage *stage;
    const View *view;
    double flakes; // about how many to put in the view
    int cluster_size;
    bool air_only;
} FallDef;

Fall fall_plan(const FallDef *def);
double fall_speed_mps(FallKind kind, double diameter_m);
void fall_add(const Fall *fall, const AirFlow *flow, const Scene *scene, Flurry *flurry);
// What the drawn flakes supply at this distance from the eye, away from the plow.
double fall_drawn_extinction_per_m(const Fall *fall, double distance_m);
// The optical depth that the band around the plow adds in front of it, less the last `wake_m`.
double fall_depth_at_plow(const Fall *fall, double distance_m, double wake_m);

// A band thins out over the last part of its range.
static inline double fall_range_fade(const Band *band, double distance_m) {
    return smoothstep(band->range_m, 0.7 * band->range_m, distance_m);
}
