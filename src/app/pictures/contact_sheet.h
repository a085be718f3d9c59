// One labelled picture of each of a study's conditions, side by side.
#pragma once

#include "base/findings.h"
#include "plan/study.h"
#include "render/renderer.h"

typedef struct {
    const Study *study;
    Renderer *renderer;
    int width, height; // the renderer's, and each picture's
    double time_s, frame_s;
    uint32_t seed;
    bool summary; // every lamp lit, and one picture for conditions that differ only in their motion
} SheetDef;

bool contact_sheet_write(const SheetDef *def, const char *path, Findings *findings, Error *error);
// Refuses a time by which the subject has hit the plow, or the plow cannot keep its contrast.
bool picture_time_check(const Stage *stage, double time_s, Error *error);
