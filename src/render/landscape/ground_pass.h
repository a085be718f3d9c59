// Draws the road, its verges and the land.
#pragma once

#include "render/landscape/sight.h"
#include "render/landscape/site.h"

typedef struct GroundPass GroundPass;

GroundPass *ground_pass_create(void);
void ground_pass_destroy(GroundPass *pass);
bool ground_pass_load(GroundPass *pass, const Stage *stage, Error *error);
void ground_pass_prepare(GroundPass *pass, const Site *site, const Stage *stage);
void ground_pass_draw(GroundPass *pass, const Sight *sight);
// These two blend over what ground_pass_draw and the sky have drawn.
void ground_pass_draw_fringes(const GroundPass *pass, const Sight *sight, int band);
void ground_pass_draw_reflections(const GroundPass *pass, const Sight *sight);
