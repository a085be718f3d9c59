// Draws the site's trees, as upright pictures that face the eye.
#pragma once

#include "render/landscape/sight.h"
#include "render/landscape/site.h"

typedef struct TreePass TreePass;

TreePass *tree_pass_create(void);
void tree_pass_destroy(TreePass *pass);
bool tree_pass_load(TreePass *pass, const Site *site, Error *error);
// Needs premultiplied blending.
void tree_pass_draw(TreePass *pass, const Site *site, const Sight *sight);
