// Street lamps beside the road.
#pragma once

#include "world/scene.h"

// Adds the nearest lit ones to the scene's lights, when the trial has street lamps.
void street_lamps_add_to_scene(Scene *scene);
