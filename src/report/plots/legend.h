// The key to the colours of conditions, across the top of a figure.
#pragma once

#include "report/plots/svg.h"
#include "report/plots/svg_style.h"

// {0} is no legend.
typedef struct {
    size_t count; // at most CONDITION_TONE_COUNT
    const char *const *labels;
} Legend;

double legend_height_px(Legend legend);
void legend_draw(Html *html, Legend legend);
// `classes`, and the one that gives an entry its colour.
const char *legend_classes(Html *html, size_t entry, const char *classes);
