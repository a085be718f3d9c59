// The vehicle's contrast against its surround, as it is stored with a trial.
#pragma once

#include "render/renderer.h"

// Of the first frame after the onset. The renderer has prepared the stage, and its picture is
// undefined afterwards.
double onset_surround_contrast(Renderer *renderer, const Stage *stage, double frame_s);
