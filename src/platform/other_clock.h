// For times that come from, or go to, something with a clock of its own.
#pragma once

// How far the clock that `read_s` reads is behind that of os/clock.h.
double other_clock_behind_s(double (*read_s)(void *context), void *context);
