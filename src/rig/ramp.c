#include "rig/ramp.h"

#include <stdlib.h>

#include "base/maths.h"

// A reading may fall this share of the peak below the one before, as photometers waver.
static const double WAVER = 0.01;
// A linearised display has 1, and others 1.8 to 2.6. A table that corrects one has about 0.45.
static const double LOWEST_GAMMA = 0.8, HIGHEST_GAMMA = 4;

static const RampPoint *top_of(const Ramp *ramp) {
    return &ramp->points[ramp->count - 1];
}

static double share_of(const Ramp *ramp, const RampPoint *point, double black_cd_m2) {
    return clamp((point->cd_m2 - black_cd_m2) / (top_of(ramp)->cd_m2 - black_cd_m2), 0, 1);
}

void ramp_interpolate(const Ramp *ramp, double black_cd_m2, double shares[TOP_CODE + 1]) {
    double before = 0;
    for (const RampPoint *high = ramp->points + 1; high <= top_of(ramp); high++) {
        const RampPoint *low = high - 1;
        double after = fmax(before, pow(share_of(ramp, high, black_cd_m2), 1 / TYPICAL_GAMMA));
        for (int code = low->code; code <= high->code; code++)
            shares[code] =
                pow(lerp(before, after, (double)(code - low->code) / (high->code - low->code)),
                    TYPICAL_GAMMA);
        before = after;
    }
}

static double gamma_at(const Ramp *ramp, const RampPoint *point) {
    return log(share_of(ramp, point, ramp->points->cd_m2)) / log((double)point->code / TOP_CODE);
}

static const RampPoint *middle_of(const Ramp *ramp) {
    const RampPoint *middle = ramp->points + 1;
    for (const RampPoint *point = middle; point < top_of(ramp); point++)
        if (abs(point->code - TOP_CODE / 2) < abs(middle->code - TOP_CODE / 2)) middle = point;
    return middle;
}

double ramp_gamma(const Ramp *ramp) {
    return gamma_at(ramp, middle_of(ramp));
}

bool ramp_check_rises(const Ramp *ramp, double black_cd_m2, const char *file, Error *error) {
    const RampPoint *top = top_of(ramp);
    if (top->cd_m2 <= 1.5 * black_cd_m2)
        return FAIL_AT(error, file, top->line,
                       "%s at code 255 reads %g cd/m2, hardly more than black. Measure it again, "
                       "in a dark room.",
                       ramp->name, top->cd_m2);
    for (const RampPoint *point = ramp->points + 1; point <= top; point++) {
        const RampPoint *before = point - 1;
        if (point->cd_m2 >= before->cd_m2 - WAVER * top->cd_m2) continue;
        // Of the two, the one to blame is that without which the ramp would rise.
        bool before_is_high = before == ramp->points || point->cd_m2 > before[-1].cd_m2;
        return FAIL_AT(error, file, before_is_high ? before->line : point->line,
                       "%s falls from %g cd/m2 at code %d to %g at code %d, but must rise. Check "
                       "those two readings.",
                       ramp->name, before->cd_m2, before->code, point->cd_m2, point->code);
    }
    return true;
}

bool ramp_check_shape(const Ramp *ramp, const char *file, Error *error) {
    const double LEAP = 0.7; // room for a meter's error, where the last two codes are close
    const RampPoint *top = top_of(ramp), *below = top - 1, *middle = middle_of(ramp);
    if (share_of(ramp, below, ramp->points->cd_m2) <
        LEAP * pow((double)below->code / TOP_CODE, HIGHEST_GAMMA))
        return FAIL_AT(error, file, top->line,
                       "%s leaps from %g cd/m2 at code %d to %.1f at code 255, which is steeper "
                       "than any display's gamma. Check that reading.",
                       ramp->name, below->cd_m2, below->code, top->cd_m2);
    double gamma = ramp_gamma(ramp);
    if (gamma >= LOWEST_GAMMA && gamma <= HIGHEST_GAMMA) return true;
    return FAIL_AT(error, file, middle->line,
                   "%s reads %g at code %d and %g at 255. That is a gamma of %.2f, and a display's "
                   "is from %g to %g. %s",
                   ramp->name, middle->cd_m2, middle->code, top->cd_m2, fabs(gamma), LOWEST_GAMMA,
                   HIGHEST_GAMMA,
                   gamma < 1 ? "This looks like a gamma correction table: give the photometer's "
                               "readings that it was made from."
                             : "Check the readings, and that they are in cd/m2.");
}

const RampPoint *ramp_find_stray(const Ramp *ramp) {
    double worst_codes = 10; // by judgement: a monitor's own S-curve is off by half of this
    double gamma = ramp_gamma(ramp), black_cd_m2 = ramp->points->cd_m2;
    const RampPoint *stray = NULL;
    for (const RampPoint *point = ramp->points + 2; point < top_of(ramp); point++) {
        double codes[3];
        for (int i = 0; i < 3; i++)
            codes[i] = TOP_CODE * pow(share_of(ramp, point + i - 1, black_cd_m2), 1 / gamma);
        double share = (double)(point->code - point[-1].code) / (point[1].code - point[-1].code);
        double off_codes = fabs(codes[1] - lerp(codes[0], codes[2], share));
        if (off_codes <= worst_codes) continue;
        worst_codes = off_codes;
        stray = point;
    }
    return stray;
}
