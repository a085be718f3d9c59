// What XRandR adds to SDL's account of a monitor.
#pragma once

#include "platform/monitor.h"

void x11_describe_monitor(int x_px, int y_px, Monitor *monitor); // the one at that point
