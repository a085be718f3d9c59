// The patch in the top-left corner that lets a photodiode see the onset.
#pragma once

#include "render/canvas.h"

enum { PHOTODIODE_SIDE_PX = 48 };

static inline void photodiode_draw(Canvas *canvas, bool lit) {
    uint8_t code = lit ? 255 : 0;
    canvas_rect(canvas, 0, 0, PHOTODIODE_SIDE_PX, PHOTODIODE_SIDE_PX, (Ink){code, code, code, 255});
}
