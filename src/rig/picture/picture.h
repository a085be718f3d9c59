// Whether a back end draws what it is asked to on this machine. A driver can go wrong with no
// error.
#pragma once

#include "base/buffer.h"
#include "render/renderer.h"

typedef enum {
    PICTURE_QUICK, // for the start of a session: the physics, and on gl the snow
    PICTURE_FULL,
} PictureDepth;

typedef struct {
    const char *backend; // the name of the one that drew
    bool is_right;
    Buffer figures; // everything that was measured, in words
    Buffer faults;  // what was out of bounds
} PictureVerdict;

// It draws into a small image of its own, and fails only when that cannot be made. The window was
// opened for that back end. Release the verdict either way.
bool picture_check(Window *window, Backend backend, PictureDepth depth, PictureVerdict *verdict,
                   Error *error);
void picture_verdict_release(PictureVerdict *verdict);
const char *picture_advice(const PictureVerdict *verdict); // the way out of a wrong picture
