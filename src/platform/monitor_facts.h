// From what a desktop reads of a monitor to the members of Monitor.
#pragma once

#include <stddef.h>

#include "platform/monitor.h"

enum { EDID_BLOCK_BYTES = 128 }; // the first holds the maker, the model and the serial number

void monitor_take_edid(Monitor *monitor, const unsigned char *bytes, size_t size);
void monitor_take_ramp(Monitor *monitor, const uint16_t *const ramps[3], int size);
