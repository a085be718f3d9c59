// Draws the sky, with its clouds, sun, moon and stars.
#pragma once

#include "render/landscape/sight.h"

typedef struct SkyPass SkyPass;

SkyPass *sky_pass_create(void);
void sky_pass_destroy(SkyPass *pass);
bool sky_pass_load(SkyPass *pass, const Stage *stage, Error *error);
// Draws over a target that was cleared to the horizon's colour, wherever its depth is still clear.
void sky_pass_draw(const SkyPass *pass, const Sight *sight);
