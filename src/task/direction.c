#include "task/direction.h"

const char *const DIRECTION_NAMES[] = {"none", "approach", "withdraw", NULL};

Direction direction_of(const Params *params) {
    double change = params->accel_mps2 != 0 ? params->accel_mps2 : params->speed_delta_mph;
    if (change == 0) return DIRECTION_NONE;
    return change < 0 ? DIRECTION_APPROACH : DIRECTION_WITHDRAW;
}

const char *direction_name(Direction direction) {
    return DIRECTION_NAMES[direction];
}
