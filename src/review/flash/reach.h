// An upper estimate of the light that each lamp, at its peak, adds to each part of the picture: its
// face, bloom and halo, and the vehicle, ground and flakes that it lights.
#pragma once

#include "world/light/lamp_image.h"

// The plow straight ahead on level ground, in the vehicle's own axes.
typedef struct {
    Scene scene;
    LampImage images[LIMIT_LAMPS];
    double face_margin_rad;
    bool vehicle_is_red;
} Reach;

// What some lamps add in one direction, in units of the horizon's luminance.
typedef struct {
    Color direct, wide_glow; // the second has a tone curve of its own
} Shine;

// A face counts as far as `face_margin_rad` past its edge, so that none slips between directions.
void reach_init(Reach *reach, const Stage *stage, double gap_m, double face_margin_rad);
// `sight` is a unit direction from the eye.
void reach_add_lamp(const Reach *reach, size_t lamp, Vec3 sight, Shine *shine);
// As a share of the display's white, before it clips.
Color reach_as_shown(const Reach *reach, const Shine *shine);
// The least that the haze and the scenery put there.
Color reach_of_backdrop(const Reach *reach, Vec3 sight);
// Whether the backdrop there may itself be a saturated red.
bool reach_meets_red(const Reach *reach, Vec3 sight);
bool reach_is_saturated_red(Color color); // as WCAG defines it
