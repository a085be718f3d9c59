// Photometer readings of a display's three primaries, and the curves that they imply.
#pragma once

#include "render/renderer.h"
#include "rig/chromaticity.h"
#include "rig/ramp.h"

enum { PRIMARY_COUNT = 3 };
extern const char *const PRIMARY_NAMES[PRIMARY_COUNT];

// Each primary shown alone at one code, so each reading includes the display's black.
typedef struct {
    int code;
    double cd_m2[PRIMARY_COUNT];
    int lines[PRIMARY_COUNT]; // in its file, or 0
} Reading;

typedef struct {
    size_t count;
    Reading rows[DISPLAY_CURVE_POINTS]; // by rising code
    bool shares_assumed;                // only greys were measured, and shared out as in sRGB
    bool has_chromaticities;
    Chromaticity chromaticities[PRIMARY_COUNT];
} Readings;

bool readings_add(Readings *readings, double code, const double cd_m2[PRIMARY_COUNT],
                  const char *file, int line, Error *error);
// Whether curves can be made of them, which is all that a saved rig needs.
bool readings_check(const Readings *readings, const char *file, Error *error);
// That, and whether a display could give them.
bool readings_check_plausible(const Readings *readings, const char *file, Error *error);

double readings_black_cd_m2(const Readings *readings);
double readings_white_cd_m2(const Readings *readings);
double primary_share_in_srgb(int primary); // of white's luminance
void readings_make_curves(const Readings *readings, DisplayCurves *curves);
