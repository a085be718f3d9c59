// What can give the direction away.
#pragma once

#include "task/traps.h"

extern const Trap JUDGE_TRAPS[];
