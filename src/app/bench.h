// Times the drawing of the blizzard with no display, and gives the figures as JSON.
#pragma once

#include "base/findings.h"
#include "plan/study.h"
#include "render/renderer.h"

typedef struct {
    StudyDef study;      // its overrides and flake budget
    RendererDef picture; // its size, its back end and whether it is an overlay
    int frames;
} BenchDef;

bool bench_run(const BenchDef *def, Findings *findings, Error *error);
