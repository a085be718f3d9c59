// A small picture to know a study by: one of its scenes, close up and with every lamp lit.
#pragma once

#include "plan/study.h"

typedef struct {
    int width, height;
    size_t scene; // past the last, they start again

    size_t scene_count; // of conditions that look different in a still
    const char *label;
    uint8_t *rgb;
} Portrait;

// On the processor alone, so that any thread may call it. The results are in the arena.
bool portrait_draw(Portrait *portrait, const Study *study, Arena *arena, Error *error);
