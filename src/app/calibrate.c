#include "app/calibrate.h"

#include "app/calibration_screen.h"
#include "base/limits.h"
#include "base/memory.h"
#include "base/paths.h"
#include "rig/photometer/read.h"

static void describe_light(const Rig *rig, Findings *findings) {
    const Readings *readings = &rig->readings;
    const Chromaticity *xy = readings->chromaticities;
    findings_result(
        findings,
        "Luminance: white %.4g cd/m2, black %.3g%s; red, green and blue give %.1f%%, "
        "%.1f%% and %.1f%% (%s).",
        rig->white_cd_m2, readings_black_cd_m2(readings),
        readings->shares_assumed ? " (measured)" : "", 100.0 * rig->curves.luminance[0][TOP_CODE],
        100.0 * rig->curves.luminance[1][TOP_CODE], 100.0 * rig->curves.luminance[2][TOP_CODE],
        readings->shares_assumed ? "assumed" : "measured");
    if (readings->has_chromaticities)
        findings_result(
            findings,
            "Colour: x, y of red %.3f, %.3f; green %.3f, %.3f; blue %.3f, %.3f (measured).",
            xy[0].x, xy[0].y, xy[1].x, xy[1].y, xy[2].x, xy[2].y);
    else
        findings_result(findings, "Colour: the primaries are taken for sRGB's.");
    rig_warn_if_implausible(rig, findings);
}

static void describe(const Rig *rig, Findings *findings) {
    findings_result(findings, "Geometry: a screen %g cm wide at %g cm spans %.1f degrees (%s).",
                    rig->screen_width_cm, rig->distance_cm, rig_fov_deg(rig, 1, 1),
                    rig->geometry_measured ? "measured" : "assumed");
    if (rig->luminance_measured)
        describe_light(rig, findings);
    else
        findings_result(findings, "Luminance: sRGB (assumed).");
    if (!rig->geometry_measured || !rig->luminance_measured)
        findings_result(findings, "Sessions are marked uncalibrated until both are measured.");
}

static bool take_readings(Rig *rig, const char *path, Findings *findings, Error *error) {
    size_t size = 0;
    char *bytes = path_read(path, LIMIT_TEXT_FILE_BYTES, &size, error);
    Readings readings;
    bool read = bytes &&
                photometer_read(&readings, &(SourceFile){path, path, bytes, size}, findings, error);
    if (read) rig_set_readings(rig, &readings);
    free(bytes);
    return read;
}

static bool take_measurements(Rig *rig, const CalibrateDef *def, Findings *findings, Error *error) {
    bool width = def->screen_width_cm > 0, distance = def->distance_cm > 0;
    if (width != distance && !rig->geometry_measured)
        return FAIL(
            error, ERROR_INPUT,
            "A visual angle needs both --screen-width-cm and --distance-cm. Give the other too.");
    rig->geometry_measured |= width;
    if (width) rig->screen_width_cm = def->screen_width_cm;
    if (distance) rig->distance_cm = def->distance_cm;
    return !def->readings_path || take_readings(rig, def->readings_path, findings, error);
}

static bool measure(Rig *rig, const char *path, const CalibrateDef *def, Findings *findings,
                    Error *error) {
    bool given = def->screen_width_cm > 0 || def->distance_cm > 0 || def->readings_path;
    bool saved = given ? take_measurements(rig, def, findings, error) && rig_save(rig, path, error)
                       : calibration_screen_run(rig, path, def->window, findings, error);
    if (saved) findings_message(findings, "Saved in %s.", path);
    return saved;
}

bool calibrate_rig(const CalibrateDef *def, Findings *findings, Error *error) {
    Rig rig;
    char *path = rig_path(def->rig_path);
    bool done = (def->show_only ? rig_open : rig_open_to_change)(&rig, def->rig_path, error);
    done = done && (def->show_only || measure(&rig, path, def, findings, error));
    if (done) describe(&rig, findings);
    rig_close(&rig);
    free(path);
    return done;
}
