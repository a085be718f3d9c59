// The vehicle's luminance against the horizon. Contrasts are signed Weber contrasts.
#pragma once

#include "protocol/params.h"
#include "world/vehicle.h"

typedef struct RearView RearView;

// What a driver behind sees of each material, by overcast day. It takes a moment: keep the result.
RearView *rear_view_create(const Vehicle *vehicle);
void rear_view_destroy(RearView *view);

// Before the air weakens it, with the paint left as it is.
double contrast_of_paint(const RearView *view, Color paint);

// The rest take the parameters of a Stage, in which every automatic value is filled in.

// Refuses a contrast that the display cannot show at some time of the trial, with the range it can.
bool contrast_check(const Params *params, Error *error);
// Whether the paint must lose saturation to reach its luminance.
bool contrast_desaturates(const RearView *view, const Params *params);
double contrast_at_plow(const Params *params, double time_s);
// After fog, snow and the plume's mean share.
double contrast_at_eye(const Params *params, double time_s);
