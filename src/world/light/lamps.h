// The light that the vehicle's lamps and the subject's headlights give during one frame.
#pragma once

#include "world/scene.h"

// The mean level, 0-1, from `from_s` to `to_s`. `phase` is the trial's flash_phase.
double flash_mean_level(const Flash *flash, double phase, double from_s, double to_s);
double lamp_peak_candela(const Stage *stage, const Lamp *lamp); // under lamp_gain
// One of the stage's lamps during the frame of a scene whose poses are set.
Light lamp_light(const Scene *scene, const Lamp *lamp);
// Adds the lamps and then the headlights to a scene whose poses are set.
void lamps_add_to_scene(Scene *scene);
double light_candela_toward(const Light *light, Vec3 point);
