#include "rig/photometry.h"

#include <stdlib.h>

#include "base/maths.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/table.h"

enum { TOP_CODE = DISPLAY_CURVE_POINTS - 1, FEWEST_READINGS = 5 };
// A reading may fall this share of the primary's peak below the one before, as photometers waver.
static const double WAVER = 0.01;
// Displays are close to this power law, so readings are close to a line under its inverse.
static const double TYPICAL_GAMMA = 2.2;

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
    readings->rows[at] = (Reading){(int)code, {cd_m2[0], cd_m2[1], cd_m2[2]}, line};
    return true;
}

static bool check_primary(const Readings *readings, int primary, const char *file, Error *error) {
    const Reading *top = &readings->rows[readings->count - 1];
    if (top->cd_m2[primary] <= 1.5 * readings_black_cd_m2(readings))
        return FAIL_AT(error, file, top->line,
                       "%s at code 255 reads %g cd/m2, hardly more than black. Measure it again, "
                       "in a dark room.",
                       PRIMARY_NAMES[primary], top->cd_m2[primary]);
    for (const Reading *row = readings->rows + 1; row <= top; row++)
        if (row->cd_m2[primary] < row[-1].cd_m2[primary] - WAVER * top->cd_m2[primary])
            return FAIL_AT(error, file, row->line,
                           "%s falls from %g cd/m2 at code %d to %g at code %d, but must rise. "
                           "Check those two readings.",
                           PRIMARY_NAMES[primary], row[-1].cd_m2[primary], row[-1].code,
                           row->cd_m2[primary], row->code);
    return true;
}

bool readings_check(const Readings *readings, const char *file, Error *error) {
    if (readings->count < FEWEST_READINGS || readings->rows[0].code != 0 ||
        readings->rows[readings->count - 1].code != TOP_CODE)
        return FAIL_AT(error, file, 0,
                       "the readings need at least %d codes, with 0 and 255 among them. Measure 0, "
                       "32, 64 and so on to 255.",
                       FEWEST_READINGS);
    for (int primary = 0; primary < PRIMARY_COUNT; primary++)
        if (!check_primary(readings, primary, file, error)) return false;
    return true;
}

static bool add_rows(Readings *readings, const Table *table, const char *path, Error *error) {
    for (size_t row = 0; row < table->row_count; row++) {
        const double cd_m2[] = {table->columns[1][row], table->columns[2][row],
                                table->columns[3][row]};
        if (!readings_add(readings, table->columns[0][row], cd_m2, path, table->lines[row], error))
            return false;
    }
    return true;
}

bool readings_load(Readings *readings, const char *path, Error *error) {
    const TableColumn columns[] = {
        {.names = (const char *const[]){"code", "level", "value", NULL}},
        {.names = (const char *const[]){"red_cd_m2", "red", "r_cd_m2", "r", NULL}},
        {.names = (const char *const[]){"green_cd_m2", "green", "g_cd_m2", "g", NULL}},
        {.names = (const char *const[]){"blue_cd_m2", "blue", "b_cd_m2", "b", NULL}},
    };
    size_t size = 0;
    char *bytes = path_read(path, LIMIT_TEXT_FILE_BYTES, &size, error);
    if (!bytes) return false;
    Arena arena = {0};
    Table table = {0};
    readings->count = 0;
    bool loaded = table_read(&arena, &(SourceFile){path, path, bytes, size}, columns,
                             COUNT_OF(columns), &table, error) &&
                  add_rows(readings, &table, path, error) && readings_check(readings, path, error);
    arena_release(&arena);
    free(bytes);
    return loaded;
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

// The primary's own light at each code, from 0 to 1, never falling.
static void interpolate_primary(const Readings *readings, int primary, double *shares) {
    double black = readings_black_cd_m2(readings);
    double peak = readings->rows[readings->count - 1].cd_m2[primary] - black, before = 0;
    for (size_t i = 1; i < readings->count; i++) {
        const Reading *low = &readings->rows[i - 1], *high = &readings->rows[i];
        double after = fmax(
            before, pow(clamp((high->cd_m2[primary] - black) / peak, 0, 1), 1 / TYPICAL_GAMMA));
        for (int code = low->code; code <= high->code; code++)
            shares[code] =
                pow(lerp(before, after, (double)(code - low->code) / (high->code - low->code)),
                    TYPICAL_GAMMA);
        before = after;
    }
}

// Black is shared out among the primaries by their strength, so that it stays grey.
void readings_make_curves(const Readings *readings, DisplayCurves *curves) {
    double black = readings_black_cd_m2(readings), white = readings_white_cd_m2(readings);
    *curves = display_curves_srgb();
    for (int primary = 0; primary < PRIMARY_COUNT; primary++) {
        double shares[DISPLAY_CURVE_POINTS] = {0};
        interpolate_primary(readings, primary, shares);
        double weight =
            (readings->rows[readings->count - 1].cd_m2[primary] - black) / (white - black);
        for (int code = 0; code <= TOP_CODE; code++)
            curves->luminance[primary][code] =
                (float)(weight * lerp(black / white, 1, shares[code]));
    }
}
