// The monitor that a measurement was made on, as it is kept in the rig. One of no width is unknown.
#pragma once

#include "base/buffer.h"
#include "base/json.h"
#include "platform/monitor.h"

bool monitor_is_known(const Monitor *monitor);
bool monitor_read(Monitor *monitor, const Json *object, Error *error); // takes NULL
void monitor_add_json(Buffer *out, const Monitor *monitor);
void monitor_describe(Buffer *out, const Monitor *monitor); // "DELL U2415" at 1920x1200 and 60 Hz
bool monitor_ramp_is_bent(const Monitor *monitor);

// What differs: "monitor", "mode" or "gamma ramp", or else NULL. What either leaves unknown is
// alike. The rate and the ramp change the light and not the geometry, so they count only
// `for_light`.
const char *monitor_difference(const Monitor *then, const Monitor *now, bool for_light);
