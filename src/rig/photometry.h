// Photometer readings of a display's three primaries, and the curves that they imply.
#pragma once

#include "render/renderer.h"

enum { PRIMARY_COUNT = 3 };
extern const char *const PRIMARY_NAMES[PRIMARY_COUNT];

// Each primary shown alone at one code, so each reading includes the display's black.
typedef struct {
    int code;
    double cd_m2[PRIMARY_COUNT];
    int line; // in its file, or 0
} Reading;

typedef struct {
    size_t count;
    Reading rows[DISPLAY_CURVE_POINTS]; // by rising code
} Readings;

bool readings_add(Readings *readings, double code, const double cd_m2[PRIMARY_COUNT],
                  const char *file, int line, Error *error);
bool readings_check(const Readings *readings, const char *file, Error *error);
bool readings_load(Readings *readings, const char *path, Error *error); // a CSV file, checked

double readings_black_cd_m2(const Readings *readings);
double readings_white_cd_m2(const Readings *readings);
void readings_make_curves(const Readings *readings, DisplayCurves *curves);
