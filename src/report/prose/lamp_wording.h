// A configuration of lamps in words, for a methods section.
#pragma once

#include "base/arena.h"
#include "protocol/lights.h"

// "2 amber flashing at 1 Hz and 2 red steady, spanning 2.14 m, with a mean of 800 cd in all".
const char *lamp_wording(Arena *arena, const Lights *lights);
