// What the tests of the scenery's pixels share.
#pragma once

#include "render/studio.h"

enum { SCENERY_WIDTH = 480, SCENERY_HEIGHT = 270 };

// Stages the words as studio_stage does, with the plow out of the way, and draws the onset.
void scenery_shoot(Studio *studio, const char *words);
// Draws the scene again from `height_m` over a place, looking straight down with the road upward.
void scenery_look_down(Studio *studio, Vec3 at, double height_m);
// Turns the scene's eye to the right and then up, without drawing.
void scenery_turn_eye(Studio *studio, double right_rad, double up_rad);
// Where level ground is on the screen, at a place measured from under the eye.
PixelRect scenery_ground_pixel(const Studio *studio, double right_m, double ahead_m);
Color scenery_mean_color(const Studio *studio, PixelRect rect);
