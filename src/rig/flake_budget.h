// How many flakes this machine can draw without dropping frames.
#pragma once

#include "plan/study.h"
#include "render/renderer.h"

typedef struct {
    const char *backend;
    double frame_s;  // at the study's own budget: the time that nine frames in ten stay within
    bool flakeless;  // nothing falls and there is no plume, so no budget was looked for
    int sustainable; // the most flakes found to fit, to a factor of two; 0 if none did
} FlakeBudget;

// Times the study's snowiest condition, out of sight.
bool flake_budget_measure(const Study *study, Window *window, RendererDef picture, double period_s,
                          FlakeBudget *budget, Error *error);
// The median of a few frames of that condition, with a renderer that is at hand.
bool flake_budget_glance(const Study *study, Renderer *renderer, double period_s, double *frame_s,
                         Error *error);
