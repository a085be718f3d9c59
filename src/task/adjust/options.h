// What is checked of an adjustment before the subject sits down.
#pragma once

#include "task/traps.h"

bool adjust_settle(Protocol *protocol, Error *error);
bool adjust_prove(const Protocol *protocol, const Recipe *recipe, size_t *blamed, Error *error);
bool adjust_fits_display(const Protocol *protocol, double frame_s, Error *error);
// How long the vehicle is there, and then gone: whole frames on a display. 0 without flicker.
double adjust_half_period_s(const TaskOptions *task, double frame_s);

extern const Trap ADJUST_TRAPS[];
