// What a driver behind sees of a vehicle by overcast day, in units of the horizon's luminance.
#pragma once

#include "world/light/sky.h"
#include "world/vehicle/grime.h"
#include "world/vehicle/vehicle.h"

// No real surface reflects less. Contrast control scales reflectances, so none may be 0.
#define DARKEST_REFLECTANCE 0.004

enum { REAR_VIEW_SPOTS = 64 };

typedef struct RearView {
    // The mean colour over the silhouette is unpainted + painted * paint, channel by channel.
    Color unpainted, painted;
    double brightest;   // the most that any surface can be
    bool faces_outward; // no triangle shows its back, so those that face away can be skipped

    // A model with textures has its own detail, and is left clean.
    Grime grime[GRIME_SIDE * GRIME_SIDE];
    Vec3 grime_low, grime_high;  // the map's corners on the rear face
    Vec3 spots[REAR_VIEW_SPOTS]; // on the rear face's plane, spread evenly over the silhouette
} RearView;

// It takes a moment: keep the result.
RearView *rear_view_create(const Vehicle *vehicle);
void rear_view_destroy(RearView *view);

// The light under which contrast is defined, on a trial's own ground.
Sky rear_view_overcast_sky(const Params *params);
Color rear_view_mean_color(const RearView *view, Color paint);
