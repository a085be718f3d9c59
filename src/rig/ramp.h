// The luminance of one primary, or of grey, at rising codes from 0 to 255.
#pragma once

#include <stddef.h>

#include "base/error.h"

enum { TOP_CODE = 255, FEWEST_RAMP_POINTS = 5 };
// Displays are close to this power law, so readings are close to a line under its inverse.
#define TYPICAL_GAMMA 2.2

typedef struct {
    int code;
    double cd_m2;
    int line; // in its file, or 0
} RampPoint;

typedef struct {
    const char *name;
    size_t count;
    RampPoint points[TOP_CODE + 1];
} Ramp;

// Its own light at each code, above `black_cd_m2`: from 0 to 1, and never falling.
void ramp_interpolate(const Ramp *ramp, double black_cd_m2, double shares[TOP_CODE + 1]);
// The exponent of the power law through its ends and the reading nearest its middle.
double ramp_gamma(const Ramp *ramp);

bool ramp_check_rises(const Ramp *ramp, double black_cd_m2, const char *file, Error *error);
// For one that rises: refuses a curve that no display has.
bool ramp_check_shape(const Ramp *ramp, const char *file, Error *error);
// A reading that is well off the curve of its neighbours, or NULL.
const RampPoint *ramp_find_stray(const Ramp *ramp);
