#include "rig/photometry.h"

#include "base/color.h"
#include "base/maths.h"

const char *const PRIMARY_NAMES[PRIMARY_COUNT] = {"red", "green", "blue"};

bool readings_add(Readings *readings, double code, const double cd_m2[PRIMARY_COUNT],
                  const char *file, int line, Error *error) {
    if (!(code >= 0 && code <= TOP_CODE) || code != floor(code))
        return FAIL_AT(error, file, line,
                       "the code is %g, but must be a whole number from 0 to 255.", code);
    for (int primary = 0; primary < PRIMARY_COUNT; primary++)
        if (!(cd_m2[primary] >= 0 && cd_m2[primary] <= 1e5))
            return FAIL_AT(error, file, line,
                           "%s reads %g, but must be a luminance from 0 to 100000 cd/m2.",
                           PRIMARY_NAMES[primary], cd_m2[primary]);
    for (size_t i = 0; i < readings->count; i++)
        if (readings->rows[i].code == (int)code)
            return FAIL_AT(error, file, line,
                           "code %g is given twice. Keep one row, with the mean of the readings.",
                           code);
    size_t at = readings->count++;
    for (; at > 0 && readings->rows[at - 1].code > (int)code; at--)
        readings->rows[at] = readings->rows[at - 1];
    readings->rows[at] = (Reading){(int)code, {cd_m2[0], cd_m2[1], cd_m2[2]}, {line, line, line}};
    return true;
}

static Ramp ramp_of(const Readings *readings, int primary) {
    Ramp ramp = {PRIMARY_NAMES[primary], .count = readings->count};
    for (size_t i = 0; i < readings->count; i++) {
        const Reading *row = &readings->rows[i];
        ramp.points[i] = (RampPoint){row->code, row->cd_m2[primary], row->lines[primary]};
    }
    return ramp;
}

bool readings_check(const Readings *readings, const char *file, Error *error) {
    if (readings->count < FEWEST_RAMP_POINTS || readings->rows[0].code != 0 ||
        readings->rows[readings->count - 1].code != TOP_CODE)
        return FAIL_AT(error, file, 0,
                       "the readings need at least %d codes, with 0 and 255 among them. Measure 0, "
                       "32, 64 and so on to 255.",
                       FEWEST_RAMP_POINTS);
    for (int primary = 0; primary < PRIMARY_COUNT; primary++) {
        Ramp ramp = ramp_of(readings, primary);
        if (!ramp_check_rises(&ramp, readings_black_cd_m2(readings), file, error)) return false;
    }
    return true;
}

double primary_share_in_srgb(int primary) {
    return color_luminance((Color){primary == 0, primary == 1, primary == 2});
}

static double share_of_white(const Readings *readings, int primary) {
    double black = readings_black_cd_m2(readings);
    return (readings->rows[readings->count - 1].cd_m2[primary] - black) /
           (readings_white_cd_m2(readings) - black);
}

// One wrong reading moves all three shares, so the blame goes to the primary that is least like the
// other two, each against its share in sRGB.
static int oddest_primary(const Readings *readings) {
    double excess[PRIMARY_COUNT], closest = INFINITY;
    for (int i = 0; i < PRIMARY_COUNT; i++)
        excess[i] = log(share_of_white(readings, i) / primary_share_in_srgb(i));
    int oddest = 0;
    for (int i = 0; i < PRIMARY_COUNT; i++) {
        double others_apart = fabs(excess[(i + 1) % 3] - excess[(i + 2) % 3]);
        if (others_apart < closest) oddest = i;
        closest = fmin(closest, others_apart);
    }
    return oddest;
}

// By judgement, with room around sRGB's 21, 72 and 7% for projectors and for warm or cold whites.
static bool check_shares(const Readings *readings, const char *file, Error *error) {
    static const double LEAST[] = {0.06, 0.4, 0.015}, MOST[] = {0.45, 0.88, 0.25};
    double shares[PRIMARY_COUNT];
    bool plausible = true;
    for (int i = 0; i < PRIMARY_COUNT; i++) {
        shares[i] = share_of_white(readings, i);
        plausible &= shares[i] >= LEAST[i] && shares[i] <= MOST[i];
    }
    const Reading *top = &readings->rows[readings->count - 1];
    int odd = oddest_primary(readings);
    return plausible ||
           FAIL_AT(error, file, top->lines[odd],
                   "%s reads %g at code 255, so red, green and blue would give %.0f%%, %.0f%% and "
                   "%.0f%% of white, where a display gives about 21%%, 72%% and 7%%. Check that "
                   "reading, the order of the columns, and that they are in cd/m2.",
                   PRIMARY_NAMES[odd], top->cd_m2[odd], 100 * shares[0], 100 * shares[1],
                   100 * shares[2]);
}

bool readings_check_plausible(const Readings *readings, const char *file, Error *error) {
    const double DIMMEST_CD_M2 = 5, BRIGHTEST_CD_M2 = 5000; // a filtered projector, and HDR
    if (!readings_check(readings, file, error)) return false;
    for (int primary = 0; primary < PRIMARY_COUNT; primary++) {
        Ramp ramp = ramp_of(readings, primary);
        if (!ramp_check_shape(&ramp, file, error)) return false;
    }
    double white_cd_m2 = readings_white_cd_m2(readings);
    if (white_cd_m2 < DIMMEST_CD_M2 || white_cd_m2 > BRIGHTEST_CD_M2)
        return FAIL_AT(error, file, readings->rows[readings->count - 1].lines[1],
                       "white would be %.4g cd/m2, and a display's is from %g to %g. Give the "
                       "readings in cd/m2, and not as shares of white.",
                       white_cd_m2, DIMMEST_CD_M2, BRIGHTEST_CD_M2);
    return check_shares(readings, file, error);
}

double readings_black_cd_m2(const Readings *readings) {
    const double *black = readings->rows[0].cd_m2;
    return (black[0] + black[1] + black[2]) / PRIMARY_COUNT;
}

// Each of the three readings holds the black level, which white has only once.
double readings_white_cd_m2(const Readings *readings) {
    const double *top = readings->rows[readings->count - 1].cd_m2;
    return top[0] + top[1] + top[2] - 2 * readings_black_cd_m2(readings);
}

// Black is shared out among the primaries by their strength, so that it stays grey.
void readings_make_curves(const Readings *readings, DisplayCurves *curves) {
    double black = readings_black_cd_m2(readings), white = readings_white_cd_m2(readings);
    double weights[PRIMARY_COUNT];
    *curves = display_curves_srgb();
    for (int primary = 0; primary < PRIMARY_COUNT; primary++) {
        double shares[DISPLAY_CURVE_POINTS] = {0};
        Ramp ramp = ramp_of(readings, primary);
        ramp_interpolate(&ramp, black, shares);
        weights[primary] = share_of_white(readings, primary);
        for (int code = 0; code <= TOP_CODE; code++)
            curves->luminance[primary][code] =
                (float)(weights[primary] * lerp(black / white, 1, shares[code]));
    }
    if (readings->has_chromaticities)
        chromaticities_find_mixes(readings->chromaticities, weights, curves->from_srgb);
}
