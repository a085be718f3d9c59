#include "task/direction.h"

const char *const DIRECTION_NAMES[] = {"none", "approach", "withdraw", NULL};

Direction direction_of(const Params *params) {
    if (params->speed_delta_mph == 0) return DIRECTION_NONE;
    return params->speed_delta_mph < 0 ? DIRECTION_APPROACH : DIRECTION_WITHDRAW;
}

const char *direction_name(Direction direction) {
    return DIRECTION_NAMES[direction];
}
