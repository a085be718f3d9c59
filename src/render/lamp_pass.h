// The faces of the vehicle's lamps, and the bloom and halo of those and of street lamps.
#pragma once

#include "render/frame_block.h"

typedef struct LampPass LampPass;

// `scene_target` must outlive it.
LampPass *lamp_pass_create(const Target *scene_target, double focal_px, Error *error);
void lamp_pass_destroy(LampPass *pass);

// Adds the faces and their near bloom to the scene target, and draws the rest into the glow.
// `flakes_depth` is the optical depth of the flakes that will be drawn over the faces.
// Returns whether a lamp of the vehicle is too bright for the display.
bool lamp_pass_draw(LampPass *pass, const Scene *scene, const View *view, double flakes_depth);
// A small image of the whole screen, filtered, to be added to the picture.
const Target *lamp_pass_glow(const LampPass *pass);
