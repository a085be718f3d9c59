// What contact and estimate share: an answer that is a number, set against the truth.
#pragma once

#include "report/sections/sections.h"

typedef struct {
    double truth, answer; // each NAN where there is none
} MagnitudeDetail;

// A Chapter's `own`.
typedef struct {
    const char *answer_name, *truth_name, *unit; // "time to the press", "time to contact", "s"
    int decimals;
    const char *answer_in_r, *truth_in_r;

    // Set by magnitude_analyse. Without a truth, there are only the answer and its spread.
    bool has_truth;
    bool is_positive; // throughout, so that there are ratios and a power law; else a straight line
    const Comparison *answer, *error, *ratio, *spread, *slope, *level;
} Magnitudes;

// `error_key` is the error's name in the tables. The task adds the headline.
const Magnitudes *magnitude_analyse(Chapter *chapter, Magnitudes names, const char *error_key);
const char *magnitude_aside(const Chapter *chapter, Side side, size_t row); // spread and exponent
void magnitude_write_sections(const Chapter *chapter);
void magnitude_describe_measures(const Chapter *chapter, Buffer *text);
