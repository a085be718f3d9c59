// The vehicle's luminance against the horizon. Contrasts are signed Weber contrasts.
#pragma once

#include "world/stage.h"
#include "world/vehicle/rear_view.h"

// Before the air weakens it, with the paint left as it is.
double contrast_of_paint(const RearView *view, Color paint);

// The rest take the parameters of a Stage, in which every automatic value is filled in.

// Refuses a contrast that the display cannot show at some time of the trial, with the range it can.
bool contrast_check(const Params *params, Error *error);
// Whether the paint must lose saturation to reach its luminance.
bool contrast_desaturates(const RearView *view, const Params *params);
// After fog, snow and the plume's mean share.
double contrast_at_eye(const Stage *stage, double time_s);

// Under any contrast but its own a paint gives only its hue, at one standard reflectance. Paints
// that are compared at one contrast then share their pattern of light and dark.
Color contrast_paint(const RearView *view, const Params *params);

// How the vehicle is shaded to have its contrast. A point that is naturally w times as bright as
// the vehicle's mean is shown at luminance * (1 + pattern * (w - 1)), whose mean is `luminance`.
typedef struct {
    double luminance;
    double pattern, shadow; // 1 is the vehicle's own look, and 0 is none
} Shading;

Shading contrast_shading(const Stage *stage, double time_s);
// The share of the display's white up to which the tone curve is a straight line.
double contrast_knee(const Params *params);
