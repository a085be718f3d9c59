// Street lamps beside the road. Lamp number n stands at s = n * street_lamps_spacing_m.
#pragma once

#include "world/scene.h"

typedef struct {
    Vec3 foot; // of the pole, level with the road
    Light light;
} StreetLamp;

// They stand whenever the trial has street lamps, and are lit once it is dark.
bool street_lamps_are_lit(const Stage *stage);
double street_lamps_spacing_m(const Road *road);
StreetLamp street_lamp_at(const Road *road, long number);
Color street_lamps_color(void); // of luminance 1
// What all of them give level ground in clear air, `from_edge_m` out from the painted edge on their
// side. It takes the road as straight.
double street_lamps_lux(const Stage *stage, double s_m, double from_edge_m);
// Adds the nearest lit ones to the scene's lights, when the trial has street lamps.
void street_lamps_add_to_scene(Scene *scene);
