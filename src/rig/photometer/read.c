#include "rig/photometer/read.h"

#include "base/memory.h"
#include "base/text.h"
#include "rig/photometer/ramps.h"

// What the readings are made from.
typedef struct {
    const char *file;
    Findings *findings;
    Ramps measured;
    const Ramp *shapes[PRIMARY_COUNT];              // each primary's own ramp, or grey's
    double black_cd_m2, peaks_cd_m2[PRIMARY_COUNT]; // the peaks are without black
    bool has_primaries;
} Display;

static bool is_whole(const Ramp *ramp) {
    return ramp->count >= FEWEST_RAMP_POINTS && ramp_top(ramp) && !isnan(ramp->points->cd_m2);
}

// A profiling chart has many greys and few steps of each primary. Then the greys tell more.
static bool choose_shapes(Display *display, Error *error) {
    const size_t AMPLE_POINTS = 9; // as many as calibrate asks for
    const Ramp *ramps = display->measured.ramps, *grey = &ramps[GREY];
    bool use_own = true;
    display->has_primaries = true;
    for (int i = 0; i < PRIMARY_COUNT; i++) {
        display->has_primaries &= ramp_top(&ramps[i]) != NULL;
        use_own &= is_whole(&ramps[i]) && (ramps[i].count >= AMPLE_POINTS || !is_whole(grey) ||
                                           ramps[i].count >= grey->count);
    }
    if (!use_own && !is_whole(grey))
        return FAIL_AT(error, display->file, 0,
                       "the readings need at least %d codes, with 0 and 255 among them, for grey "
                       "or for each of red, green and blue. Measure 0, 32, 64 and so on to 255.",
                       FEWEST_RAMP_POINTS);
    for (int i = 0; i < PRIMARY_COUNT; i++) display->shapes[i] = use_own ? &ramps[i] : grey;
    if (!use_own)
        findings_message(display->findings, "Each primary is assumed to follow the curve of grey.");
    display->black_cd_m2 = grey->points->cd_m2;
    return true;
}

static bool check_shapes(const Display *display, Error *error) {
    for (int i = 0; i < PRIMARY_COUNT && (i == 0 || display->shapes[i] != *display->shapes); i++) {
        const Ramp *ramp = display->shapes[i];
        if (!ramp_check_rises(ramp, display->black_cd_m2, display->file, error) ||
            !ramp_check_shape(ramp, display->file, error))
            return false;
        const RampPoint *stray = ramp_find_stray(ramp);
        if (stray)
            findings_warning(display->findings,
                             "%s:%d: %s reads %g cd/m2 at code %d, which is well off the curve of "
                             "its neighbours. Check that reading.",
                             display->file, stray->line, ramp->name, stray->cd_m2, stray->code);
    }
    const Ramp *ramp = display->shapes[1];
    if (ramp_top(ramp)->cd_m2 == TOP_CODE &&
        (ramp->points[1].cd_m2 == ramp->points[1].code || display->black_cd_m2 == 0))
        return FAIL_AT(error, display->file, ramp_top(ramp)->line,
                       "these are the codes over again, and no luminances. Add a column of the "
                       "photometer's readings, headed luminance.");
    if (ramp_top(ramp)->cd_m2 == 100 && ramp == &display->measured.ramps[GREY])
        findings_warning(
            display->findings,
            "White reads exactly 100, so these may be shares of white. They are taken for cd/m2.");
    if (ramp_gamma(ramp) < 1.4)
        findings_warning(display->findings,
                         "The gamma is %.2f, so the display was linearised while it was measured. "
                         "The readings hold only while it still is.",
                         ramp_gamma(ramp));
    return true;
}

// The scene is mostly grey, so where white was measured the primaries are scaled to add up to it.
static bool find_peaks(Display *display, Error *error) {
    const double MOST_MISMATCH = 1.5, SLIGHT_MISMATCH = 0.02; // LCDs are off by a percent or two
    const RampPoint *white = ramp_top(&display->measured.ramps[GREY]);
    double black = display->black_cd_m2, sum = 0;
    for (int i = 0; i < PRIMARY_COUNT; i++) {
        display->peaks_cd_m2[i] = display->has_primaries
                                      ? ramp_top(&display->measured.ramps[i])->cd_m2 - black
                                      : primary_share_in_srgb(i) * (white->cd_m2 - black);
        sum += display->peaks_cd_m2[i];
    }
    if (!white) return true;
    double scale = (white->cd_m2 - black) / sum;
    if (!(scale < MOST_MISMATCH && scale > 1 / MOST_MISMATCH))
        return FAIL_AT(error, display->file, white->line,
                       "white reads %g cd/m2, but red, green and blue add up to %.4g. Check those "
                       "readings. If the display boosts or dims its white, give only the greys.",
                       white->cd_m2, sum + black);
    if (fabs(scale - 1) > SLIGHT_MISMATCH)
        findings_warning(display->findings,
                         "Red, green and blue add up to %.4g cd/m2, but white reads %.4g. They are "
                         "scaled to it, so greys are right and strong colours are %.0f%% off.",
                         sum + black, white->cd_m2, 100 * fabs(scale - 1));
    for (int i = 0; i < PRIMARY_COUNT; i++) display->peaks_cd_m2[i] *= scale;
    return true;
}

// A row for every code at which any of the shapes was read.
static void make_rows(const Display *display, Readings *readings) {
    double shares[PRIMARY_COUNT][TOP_CODE + 1];
    int lines[PRIMARY_COUNT][TOP_CODE + 1] = {0};
    for (int i = 0; i < PRIMARY_COUNT; i++) {
        const Ramp *ramp = display->shapes[i];
        ramp_interpolate(ramp, display->black_cd_m2, shares[i]);
        for (size_t j = 0; j < ramp->count; j++)
            lines[i][ramp->points[j].code] = ramp->points[j].line;
        if (display->has_primaries)
            lines[i][TOP_CODE] = ramp_top(&display->measured.ramps[i])->line;
    }
    for (int code = 0; code <= TOP_CODE; code++) {
        if (code && !lines[0][code] && !lines[1][code] && !lines[2][code]) continue;
        Reading *row = &readings->rows[readings->count++];
        row->code = code;
        for (int i = 0; i < PRIMARY_COUNT; i++) {
            double cd_m2 = display->black_cd_m2 + display->peaks_cd_m2[i] * shares[i][code];
            row->cd_m2[i] = round(cd_m2 * 1e6) / 1e6; // so that the rig file reads well
            row->lines[i] = lines[i][code];
        }
    }
}

static void find_chromaticities(const Display *display, Readings *readings) {
    Vec3 black = display->measured.black;
    for (int i = 0; i < PRIMARY_COUNT; i++) {
        Vec3 own = display->measured.tops[i];
        if (isnan(own.x + own.z)) return;
        if (!isnan(black.x + black.z)) own = vec3_sub(own, black);
        double sum = own.x + own.y + own.z;
        readings->chromaticities[i] =
            (Chromaticity){round(1e4 * own.x / sum) / 1e4, round(1e4 * own.y / sum) / 1e4};
    }
    readings->has_chromaticities = chromaticities_are_primaries(readings->chromaticities);
    if (!readings->has_chromaticities)
        findings_warning(display->findings, "The file's chromaticities are not those of a red, a "
                                            "green and a blue, so sRGB's are assumed.");
}

static bool make_readings(Readings *readings, const Patches *patches, Error *error) {
    Display display = {.file = patches->file, .findings = patches->findings};
    if (!ramps_gather(&display.measured, patches, error) || !choose_shapes(&display, error) ||
        !check_shapes(&display, error) || !find_peaks(&display, error))
        return false;
    *readings = (Readings){.shares_assumed = !display.has_primaries};
    make_rows(&display, readings);
    find_chromaticities(&display, readings);
    return readings_check_plausible(readings, patches->file, error);
}

bool photometer_read(Readings *readings, const SourceFile *file, Findings *findings, Error *error) {
    Arena arena = {0};
    Patches patches = {.file = file->path, .findings = findings};
    const char *text = text_decode(&arena, file, error);
    bool ok = text &&
              (text_is_cgats(text) ? patches_read_cgats(&patches, &arena, text, error)
                                   : patches_read_table(&patches, &arena, file, error)) &&
              patches_make_codes(&patches, error) && make_readings(readings, &patches, error);
    free(patches.items);
    arena_release(&arena);
    return ok;
}
