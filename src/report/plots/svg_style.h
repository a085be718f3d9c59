// How each class of mark looks. The look is written as attributes, with no style sheet, so that a
// saved figure is the same in a slide or a drawing program.
#pragma once

#include "base/buffer.h"

enum { CONDITION_TONE_COUNT = 8 }; // the classes "tone0" and on

// Adds the class attribute and those that the classes stand for. At most one class is a tone.
void svg_add_style(Buffer *out, const char *classes);
