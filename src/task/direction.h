// What the vehicle ahead does at the onset.
#pragma once

#include "protocol/params.h"

typedef enum { DIRECTION_NONE, DIRECTION_APPROACH, DIRECTION_WITHDRAW } Direction;

extern const char *const DIRECTION_NAMES[]; // as stored and exported, NULL-ended

Direction direction_of(const Params *params);
const char *direction_name(Direction direction);
