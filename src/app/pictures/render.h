// Draws a study's first trial, or a sheet of its conditions, as PNG files with no display.
#pragma once

#include "base/findings.h"
#include "plan/study.h"
#include "render/renderer.h"

typedef struct {
    double from_s, step_s; // from the onset
    size_t count;
} FrameTimes;

typedef struct {
    StudyDef study;
    const char *folder;
    bool sheet;
    FrameTimes times;
    bool time_given; // or else a sheet sums the conditions up
    uint32_t seed;
    RendererDef picture; // its size, field of view and back end
    // NULL for sRGB, and never this machine's own, so that every machine gives the same files.
    const char *rig_path;
    bool fov_given; // in place of the rig's
} RenderDef;

bool render_pictures(const RenderDef *def, Findings *findings, Error *error);
