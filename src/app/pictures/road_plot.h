// A road's plan and height profile as SVG.
#pragma once

#include "base/buffer.h"
#include "world/road/start.h"

// Marks the pool's places. `caption` says whose trials they are.
void road_plot_svg(Buffer *out, const Road *road, const StartPool *pool, const char *caption);
