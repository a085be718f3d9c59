// Draws the road's furniture, as bars whose share of each pixel is worked out exactly.
#pragma once

#include "render/landscape/sight.h"
#include "render/landscape/site.h"

typedef struct PostPass PostPass;

PostPass *post_pass_create(Error *error);
void post_pass_destroy(PostPass *pass);
void post_pass_prepare(PostPass *pass, const Site *site, const Stage *stage);
void post_pass_begin(PostPass *pass, const Sight *sight);
// One band of distance, of the frame begun. Needs premultiplied blending.
void post_pass_draw(const PostPass *pass, int band);
