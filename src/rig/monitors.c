#include "rig/monitors.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "rig/json_names.h"

enum { LARGEST_NUMBER = 100000 };
// Half a code. A ramp of another length gives the same straight line only so nearly.
static const double SAME_RAMP_WITHIN = 0.5 / 255;
static const char *const RAMP_KEYS[] = {"red_ramp", "green_ramp", "blue_ramp"};

bool monitor_is_known(const Monitor *monitor) {
    return monitor->width_px > 0;
}

bool monitor_read(Monitor *monitor, const Json *object, Error *error) {
    static const char *const KEYS[] = {"name",      "edid",       "width_mm", "width_px",
                                       "height_px", "refresh_hz", "red_ramp", "green_ramp",
                                       "blue_ramp", NULL};
    if (!object) return true;
    if (!json_only_keys(object, KEYS, error) ||
        !json_name_into(json_member(object, "name"), monitor->name, sizeof monitor->name, error) ||
        !json_name_into(json_member(object, "edid"), monitor->edid, sizeof monitor->edid, error))
        return false;
    if (!json_integer(json_member(object, "width_mm"), 0, LARGEST_NUMBER, &monitor->width_mm,
                      error) ||
        !json_integer(json_member(object, "width_px"), 0, LARGEST_NUMBER, &monitor->width_px,
                      error) ||
        !json_integer(json_member(object, "height_px"), 0, LARGEST_NUMBER, &monitor->height_px,
                      error) ||
        !json_integer(json_member(object, "refresh_hz"), 0, LARGEST_NUMBER, &monitor->refresh_hz,
                      error))
        return false;
    monitor->ramp_known = json_member(object, RAMP_KEYS[0]) != NULL;
    for (int primary = 0; primary < 3 && monitor->ramp_known; primary++) {
        const Json *ramp = json_required(object, RAMP_KEYS[primary], error);
        if (!ramp || !json_numbers(ramp, MONITOR_RAMP_POINTS, monitor->ramp[primary], error))
            return false;
    }
    return true;
}

void monitor_add_json(Buffer *out, const Monitor *monitor) {
    buffer_add(out, "{\n    \"name\": ");
    buffer_add_json_text(out, monitor->name);
    buffer_add(out, ", \"edid\": ");
    buffer_add_json_text(out, monitor->edid);
    buffer_printf(
        out, ", \"width_mm\": %d,\n    \"width_px\": %d, \"height_px\": %d, \"refresh_hz\": %d",
        monitor->width_mm, monitor->width_px, monitor->height_px, monitor->refresh_hz);
    for (int primary = 0; primary < 3 && monitor->ramp_known; primary++) {
        buffer_printf(out, ",\n    \"%s\": [", RAMP_KEYS[primary]);
        for (int i = 0; i < MONITOR_RAMP_POINTS; i++) {
            buffer_add_number(out, monitor->ramp[primary][i]);
            buffer_add(out, i + 1 < MONITOR_RAMP_POINTS ? ", " : "]");
        }
    }
    buffer_add(out, "\n  }");
}

void monitor_describe(Buffer *out, const Monitor *monitor) {
    buffer_printf(out, "\"%s\" at %dx%d", monitor->name, monitor->width_px, monitor->height_px);
    if (monitor->refresh_hz) buffer_printf(out, " and %d Hz", monitor->refresh_hz);
}

// Against a straight line where `other` is NULL.
static bool ramp_differs(const Monitor *monitor, const Monitor *other) {
    for (int primary = 0; primary < 3; primary++)
        for (int i = 0; i < MONITOR_RAMP_POINTS; i++) {
            double wanted = other ? other->ramp[primary][i] : i / (MONITOR_RAMP_POINTS - 1.0);
            if (fabs(monitor->ramp[primary][i] - wanted) > SAME_RAMP_WITHIN) return true;
        }
    return false;
}

bool monitor_ramp_is_bent(const Monitor *monitor) {
    return monitor->ramp_known && ramp_differs(monitor, NULL);
}

const char *monitor_difference(const Monitor *then, const Monitor *now, bool for_light) {
    if (!monitor_is_known(then) || !monitor_is_known(now)) return NULL;
    bool both_have_edid = *then->edid && *now->edid;
    if (strcmp(both_have_edid ? then->edid : then->name, both_have_edid ? now->edid : now->name) !=
        0)
        return "monitor";
    // Modes are named in whole hertz, and 59.94 may be rounded either way.
    bool other_rate =
        then->refresh_hz && now->refresh_hz && abs(then->refresh_hz - now->refresh_hz) > 1;
    if (then->width_px != now->width_px || then->height_px != now->height_px ||
        (for_light && other_rate))
        return "mode";
    bool ramps_count = for_light && then->ramp_known && now->ramp_known;
    return ramps_count && ramp_differs(then, now) ? "gamma ramp" : NULL;
}
