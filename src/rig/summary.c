#include "rig/summary.h"

#include "rig/validity.h"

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

static void describe_monitor(const char *part, const Monitor *monitor, Findings *findings) {
    Buffer words = {0};
    monitor_describe(&words, monitor);
    if (monitor_is_known(monitor))
        findings_result(findings, "The %s holds for %s.", part, buffer_text(&words));
    buffer_release(&words);
}

static void describe_monitors(const Rig *rig, Findings *findings) {
    const Monitor *geometry = &rig->geometry_monitor, *luminance = &rig->luminance_monitor;
    if (monitor_is_known(geometry) && monitor_is_known(luminance) &&
        !monitor_difference(geometry, luminance, false)) {
        describe_monitor("calibration", luminance, findings);
    } else {
        describe_monitor("geometry", geometry, findings);
        describe_monitor("luminance", luminance, findings);
    }
    if (monitor_is_known(luminance) && !luminance->ramp_known)
        findings_result(findings, "This desktop does not tell its gamma ramp, so night light would "
                                  "go unnoticed. Keep it off.");
    if (monitor_ramp_is_bent(luminance))
        findings_warning(findings, "Night light or a colour profile was on. The luminance holds "
                                   "only while that stays as it was.");
}

void rig_summarize(const Rig *rig, const Monitor *now, Findings *findings) {
    findings_result(findings, "Geometry: a screen %g cm wide at %g cm spans %.1f degrees (%s).",
                    rig->screen_width_cm, rig->distance_cm, rig_fov_deg(rig, 1, 1),
                    rig->geometry_measured ? "measured" : "assumed");
    if (rig->luminance_measured)
        describe_light(rig, findings);
    else
        findings_result(findings, "Luminance: sRGB (assumed).");
    describe_monitors(rig, findings);
    Buffer doubt = {0};
    if (rig_find_doubt(rig, now, &doubt)) findings_warning(findings, "%s", buffer_text(&doubt));
    buffer_release(&doubt);
    if (!rig->geometry_measured || !rig->luminance_measured)
        findings_result(findings, "Sessions are marked uncalibrated until both are measured.");
}
