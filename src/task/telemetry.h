// What a trial leaves behind when the subject drives. While it runs both lists only grow: they
// never move, and what has been counted never changes, so another thread may save it.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "world/motion/drive_row.h"

typedef struct {
    double time_s;       // from the onset, when it reached the screen
    double rt_ms;        // NAN without a press
    double due_s, out_s; // it was lit in the frames that show the times between these
    bool hit;
    bool cut_short; // the drive ended while it could still be answered
} Probe;

// All zero for a trial that was not driven.
typedef struct {
    long first_tick; // row i is at (first_tick + i) / DRIVE_ROWS_PER_S from the onset
    size_t row_count, probe_count;
    const DriveRow *rows;
    const Probe *probes;
} Telemetry;

static inline double telemetry_time_s(const Telemetry *telemetry, size_t row) {
    return (double)(telemetry->first_tick + (long)row) / DRIVE_ROWS_PER_S;
}
