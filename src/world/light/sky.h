// The light of the hour. Colours are luminances in units of the horizon's.
#pragma once

#include "base/color.h"
#include "base/vec3.h"
#include "protocol/params.h"

typedef struct {
    double hour;
    double horizon_cd_m2, exposure; // the hour's own, for a trial that sets neither
    bool is_dark;                   // drivers would have their headlights on
    Color horizon;                  // of luminance 1; also the colour of the haze
    Color zenith;
    // The luminance of a matt white surface under diffuse light alone, facing up and facing down.
    Color ambient_up, ambient_down;
    Vec3 toward_sun, toward_moon;
    Color sunlight, moonlight; // what each adds to a matt white surface that faces it
    Vec3 toward_pole;          // the stars turn about it
    // From 0 to 1: how far cloud shuts out the sun, the sunset's colours show, and night has come.
    double overcast, twilight, darkness;
} Sky;

double sky_hour(TimeOfDay time);

// `heading_rad` is the road's at the trial's start, so that the light is alike from every start.
Sky sky_for(const Params *params, double heading_rad);
