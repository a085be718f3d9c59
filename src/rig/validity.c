#include "rig/validity.h"

#include <string.h>

#include "base/maths.h"

// By judgement: from a laptop in a chin rest to a projector in a simulator's room.
static const double NEAREST_CM = 25, FARTHEST_CM = 500, WIDEST_CM = 450;
static const double NARROWEST_DEG = 10, WIDEST_DEG = 120;
// A monitor states its width to the centimetre. Taking the diagonal of 16:9 for it is 15% out.
static const double STATED_WIDTH_WITHIN = 0.08;

const char *rig_find_change(const Rig *rig, const Monitor *now, Buffer *words) {
    const Monitor *then = &rig->geometry_monitor;
    const char *part = "geometry", *change = monitor_difference(then, now, false);
    if (!change) {
        then = &rig->luminance_monitor;
        part = "luminance";
        change = monitor_difference(then, now, true);
    }
    if (!change) return NULL;
    if (!strcmp(change, "gamma ramp")) {
        buffer_add(words, "The gamma ramp is not the one that the luminance was measured under. "
                          "Turn night light off "
                          "and put the colour profile back, or run `plowlab calibrate`.");
        return change;
    }
    buffer_printf(words, "The %s was measured on ", part);
    monitor_describe(words, then);
    buffer_printf(words, ", and this is another %s: ", change);
    monitor_describe(words, now);
    buffer_add(
        words,
        ". Put that back, name this monitor's own file with --rig, or run `plowlab calibrate`.");
    return change;
}

bool rig_geometry_is_implausible(double width_cm, double distance_cm, const Monitor *monitor,
                                 Buffer *words) {
    double angle_deg = degrees(2 * atan(width_cm / (2 * distance_cm)));
    double stated_cm = monitor->width_mm / 10.0;
    if (distance_cm < NEAREST_CM || distance_cm > FARTHEST_CM || width_cm > WIDEST_CM ||
        angle_deg < NARROWEST_DEG || angle_deg > WIDEST_DEG)
        buffer_printf(words,
                      "A screen %g cm wide at %g cm, which spans %.1f degrees, is unusual. Both "
                      "must be in centimetres, not millimetres or inches.",
                      width_cm, distance_cm, angle_deg);
    else if (stated_cm > 0 && fabs(width_cm / stated_cm - 1) > STATED_WIDTH_WITHIN)
        buffer_printf(words,
                      "The monitor says that it is %g cm wide, not %g. The width is from side to "
                      "side, in centimetres.",
                      stated_cm, width_cm);
    else
        return false;
    return true;
}

bool rig_find_doubt(const Rig *rig, const Monitor *now, Buffer *words) {
    if (rig_find_change(rig, now, words) ||
        (rig->geometry_measured &&
         rig_geometry_is_implausible(rig->screen_width_cm, rig->distance_cm, now, words)))
        return true;
    if ((!rig->geometry_measured || monitor_is_known(&rig->geometry_monitor)) &&
        (!rig->luminance_measured || monitor_is_known(&rig->luminance_monitor)))
        return false;
    buffer_add(
        words,
        "No monitor is stored with the calibration, so a change of monitor would go unnoticed. "
        "At the one that was measured, run `plowlab calibrate --this-monitor`.");
    return true;
}
