// Smooth random variation that belongs to a place, and so is the same in every trial.
#pragma once

#include <stdint.h>

// From 0 to 1, with features about one unit across. Each `pattern` is unrelated to the others.
double terrain_noise(double x, double y, uint64_t pattern);
