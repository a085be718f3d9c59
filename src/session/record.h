// What a session leaves behind.
#pragma once

#include "plan/plan.h"
#include "task/record.h"

typedef enum { SOURCE_SUBJECT, SOURCE_PILOT, SOURCE_SIMULATED } DataSource;

// The display and the input of one sitting. A resumed session has several sittings.
typedef struct {
    int width_px, height_px;
    double fov_deg, refresh_hz;
    bool synced, calibrated, realtime;
    const char *rig_json; // the calibration in force, or NULL
    const char *gl_renderer, *backend;
    int flakes;
    const char *input_method, *onset_method;
    bool photodiode; // its patch was on the screen
} Apparatus;

const char *data_source_name(DataSource source); // as it is stored and exported
