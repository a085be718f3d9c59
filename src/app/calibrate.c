#include "app/calibrate.h"

#include "app/calibration_screen.h"
#include "base/memory.h"
#include "base/paths.h"

static void describe(const Rig *rig, Findings *findings) {
    findings_result(findings, "Geometry: a screen %g cm wide at %g cm spans %.1f degrees (%s).",
                    rig->screen_width_cm, rig->distance_cm, rig_fov_deg(rig, 1, 1),
                    rig->geometry_measured ? "measured" : "assumed");
    if (rig->luminance_measured)
        findings_result(findings,
                        "Luminance: white %.4g cd/m2, black %.3g; red, green and blue give %.1f%%, "
                        "%.1f%% and %.1f%% (measured).",
                        rig->white_cd_m2, readings_black_cd_m2(&rig->readings),
                        100.0 * rig->curves.luminance[0][255],
                        100.0 * rig->curves.luminance[1][255],
                        100.0 * rig->curves.luminance[2][255]);
    else
        findings_result(findings, "Luminance: sRGB (assumed).");
    if (!rig->geometry_measured || !rig->luminance_measured)
        findings_result(findings, "Sessions are marked uncalibrated until both are measured.");
}

static bool take_measurements(Rig *rig, const CalibrateDef *def, Error *error) {
    bool width = def->screen_width_cm > 0, distance = def->distance_cm > 0;
    if (width != distance && !rig->geometry_measured)
        return FAIL(
            error, ERROR_INPUT,
            "A visual angle needs both --screen-width-cm and --distance-cm. Give the other too.");
    rig->geometry_measured |= width;
    if (width) rig->screen_width_cm = def->screen_width_cm;
    if (distance) rig->distance_cm = def->distance_cm;
    if (!def->readings_path) return true;
    Readings readings = {0};
    if (!readings_load(&readings, def->readings_path, error)) return false;
    rig_set_readings(rig, &readings);
    return true;
}

static bool measure(Rig *rig, const char *path, const CalibrateDef *def, Findings *findings,
                    Error *error) {
    bool given = def->screen_width_cm > 0 || def->distance_cm > 0 || def->readings_path;
    bool saved = given ? take_measurements(rig, def, error) && rig_save(rig, path, error)
                       : calibration_screen_run(rig, path, def->window, findings, error);
    if (saved) findings_message(findings, "Saved in %s.", path);
    return saved;
}

bool calibrate_rig(const CalibrateDef *def, Findings *findings, Error *error) {
    Rig rig;
    char *path = rig_path(def->rig_path);
    bool done = def->show_only || path_exists(path) ? rig_open(&rig, def->rig_path, error)
                                                    : rig_parse(&rig, NULL, error);
    done = done && (def->show_only || measure(&rig, path, def, findings, error));
    if (done) describe(&rig, findings);
    rig_close(&rig);
    free(path);
    return done;
}
