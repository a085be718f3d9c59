// The lamps that no scenery hides, and a thread's rows of their glow.
#pragma once

#include "render/cpu/rows.h"
#include "render/prepare/lamps.h"

typedef struct {
    size_t count;
    const LampSprite *shown[SCENE_LIGHT_LIMIT];
    Stretch glow_stretch;
} CpuLamps;

typedef struct {
    ColorRow cells;
    RowPair rows;
} GlowWorkspace;
