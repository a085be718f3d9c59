// Draws the site's trees, as upright pictures that face the eye.
#pragma once

#include "render/landscape/sight.h"
#include "render/landscape/site.h"

typedef struct TreePass TreePass;

TreePass *tree_pass_create(void);
void tree_pass_destroy(TreePass *pass);
bool tree_pass_load(TreePass *pass, const Site *site, Error *error);
void tree_pass_prepare(TreePass *pass, const Site *site);
void tree_pass_begin(TreePass *pass, const Site *site, const Sight *sight);
// One band of distance, of the frame begun. Needs premultiplied blending.
void tree_pass_draw(const TreePass *pass, int band);
