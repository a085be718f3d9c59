// How well one speed follows another that wanders: Brookhuis's coherence, gain and delay.
#pragma once

#include "protocol/waves.h"
#include "world/motion/drive_row.h"

typedef struct {
    double coherence, gain, delay_s;
} Following;

// Each segment of the analysis holds two cycles of the slowest wave. Coherence needs two segments,
// which overlap by half.
double following_segment_s(const SpeedWaves *waves);
// Each is a mean over the waves, weighted by their power. It is NAN if the rows are too few for it.
Following following_measure(const DriveRow *rows, size_t count, const SpeedWaves *waves);
