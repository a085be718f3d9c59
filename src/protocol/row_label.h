// A column of the table of conditions that sets nothing, and goes with each trial into the export.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/limits.h"

typedef struct {
    const char *name;
    size_t count;
    const char *const *texts;
    size_t steps[LIMIT_FACTORS]; // how far a level of each factor moves along the texts
} RowLabel;

// NULL for levels that are in no row.
static inline const char *row_label_text(const RowLabel *label,
                                         const uint32_t levels[LIMIT_FACTORS]) {
    size_t place = 0;
    for (size_t i = 0; i < LIMIT_FACTORS; i++) place += label->steps[i] * levels[i];
    return place < label->count ? label->texts[place] : NULL;
}
