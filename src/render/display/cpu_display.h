// The last pass on the processor, for an sRGB display. Software OpenGL takes four times as long.
#pragma once

#include "render/display/encoding.h"

typedef struct CpuDisplay CpuDisplay;

// NULL on a processor without AVX2, and in a build without the vector paths.
CpuDisplay *cpu_display_create(int width, int height);
void cpu_display_destroy(CpuDisplay *display);
// The flakes, if any, must be in memory.
void cpu_display_draw(CpuDisplay *display, const Layers *layers, const Encoding *encoding,
                      const Target *picture);
