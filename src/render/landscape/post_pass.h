// Draws the road's furniture, as bars whose share of each pixel is worked out exactly.
#pragma once

#include "render/landscape/sight.h"
#include "render/landscape/site.h"

typedef struct PostPass PostPass;

PostPass *post_pass_create(Error *error);
void post_pass_destroy(PostPass *pass);
void post_pass_prepare(PostPass *pass, const Site *site, const Stage *stage);
// Draws those between two distances. Needs premultiplied blending.
void post_pass_draw(PostPass *pass, const Sight *sight, double nearest_m, double farthest_m);
