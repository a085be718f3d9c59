// An upper estimate of the light that each lamp, at its peak, adds to each part of the picture: its
// face, bloom and halo, and the vehicle, ground and flakes that it lights.
#pragma once

#include "world/lamp_image.h"

// The plow straight ahead on level ground, in the vehicle's own axes.
typedef struct {
    Scene scene;
    LampImage images[LIMIT_LAMPS];
    double face_margin_rad;
} Reach;

// A face counts as far as `face_margin_rad` past its edge, so that none slips between directions.
void reach_init(Reach *reach, const Stage *stage, double gap_m, double face_margin_rad);
// As a share of the display's white, before it clips. `sight` is a unit direction from the eye.
Color reach_of_lamp(const Reach *reach, size_t lamp, Vec3 sight);
// The least that the haze alone puts there.
Color reach_of_haze(const Reach *reach, Vec3 sight);
