// What a session leaves behind.
#pragma once

#include "plan/plan.h"

typedef enum { SOURCE_SUBJECT, SOURCE_PILOT, SOURCE_SIMULATED } DataSource;

typedef enum {
    OUTCOME_CORRECT,
    OUTCOME_WRONG,
    OUTCOME_TIMEOUT,
    OUTCOME_FALSE_ALARM,
    OUTCOME_CORRECT_REJECTION,
    OUTCOME_EARLY,
    OUTCOME_INTERRUPTED,
} Outcome;

// One showing of a trial. A missing number is NAN.
typedef struct {
    Trial trial; // with the parameters as staged: every value is the one used
    int attempt;
    Direction direction, response;
    const char *key; // NULL without a response
    Outcome outcome;
    const char *interruption; // why, for OUTCOME_INTERRUPTED; else NULL
    double rt_ms;
    double gap_at_response_m, looming_at_response_rad_s;
    double eye_contrast_at_onset, eye_contrast_at_response, surround_contrast_at_onset;
    double max_curvature_per_m, max_grade;
    bool lamps_clipped;
    double elapsed_s;
    int frames, dropped_frames;
    // The frames shown, for a replay: each one's time from the onset.
    size_t frame_time_count;
    const float *frame_times_s;
} TrialRecord;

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

// Each as it is stored and exported.
const char *data_source_name(DataSource source);
const char *outcome_name(Outcome outcome);
const char *direction_name(Direction direction);
const char *phase_name(Phase phase);
// Whether the attempt settles its trial, rather than bring it back.
bool outcome_completes(Outcome outcome);
bool outcome_is_right(Outcome outcome); // correct, or a correct rejection
