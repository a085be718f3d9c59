// Draws the sprites of render/prepare/lamps.h.
#pragma once

#include "render/gl/gl.h"
#include "render/prepare/lamps.h"

typedef struct LampPass LampPass;

// `scene_target` must outlive it.
LampPass *lamp_pass_create(const Target *scene_target, const LampSprites *lamps, Error *error);
void lamp_pass_destroy(LampPass *pass);

// Adds the faces and their near bloom to the scene target, and draws the rest into the glow.
void lamp_pass_draw(const LampPass *pass, const LampSprites *lamps);
// A small image of the whole screen, filtered, to be added to the picture.
const Target *lamp_pass_glow(const LampPass *pass);
