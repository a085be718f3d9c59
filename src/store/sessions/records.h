// Private to the store: the rows of trials, to and from TrialRecord.
#pragma once

#include "store/database/sql.h"

// Where a session's trials are being written. Its first one sets the sitting's parameters, and
// each row holds only those that differ from them.
typedef struct {
    int64_t session;
    int sitting;
    size_t factor_count;
    const Params *sitting_params;
} RecordPlace;

// The interruption of an attempt whose row was saved while it ran, and has not been replaced.
#define CUT_SHORT "program ended"

// Replaces such a row of this sitting's. Returns the row's id.
int64_t record_write(Store *store, const RecordPlace *place, const TrialRecord *record);

// The results that format 1 gave a column each. The rest share the column "results".
// clang-format off
#define RESULTS_IN_COLUMNS(X)                                                                      \
    X(direction) X(response) X(key) X(outcome) X(interruption) X(rt_ms) X(gap_at_response_m)       \
    X(looming_at_response_rad_s) X(eye_contrast_at_onset) X(eye_contrast_at_response)              \
    X(surround_contrast_at_onset) X(max_curvature_per_m) X(max_grade) X(lamps_clipped)             \
    X(elapsed_s) X(frames) X(dropped_frames)
// clang-format on
#define AS_COLUMN(name) ", " #name

// What record_read needs selected from trials, after which a query may add more.
#define RECORD_COLUMNS                                                                             \
    "sitting, phase, block, trial, attempt, trial_seed, track, levels, "                           \
    "params" RESULTS_IN_COLUMNS(AS_COLUMN) ", results"

// A session's control for each role, as a JSON object. Format 1 had a column for each of its two.
#define SESSION_KEYS                                                                               \
    "coalesce(keys, json_object('approach', approach_key, 'withdraw', withdraw_key))"

// Counts in a query over sessions.
#define SHOWN_TRIALS "(SELECT count(*) FROM trials WHERE session = sessions.id)"
#define COMPLETED_TRIALS                                                                           \
    "(SELECT count(*) FROM trials WHERE session = sessions.id "                                    \
    "AND phase = 'main' AND outcome NOT IN ('early', 'interrupted'))"

// More for a query over sessions. The reason is NULL unless the session is excluded.
#define EXCLUSIONS                                                                                 \
    "FROM amendments WHERE session = sessions.id AND action IN ('exclude', 'include')"
#define EXCLUSION_REASON "(SELECT nullif(text, '') " EXCLUSIONS " ORDER BY at DESC)"
#define FIRST_LEVELS "(SELECT levels FROM trials WHERE session = sessions.id LIMIT 1)"
#define KEYS_IN_WORDS                                                                              \
    "(SELECT group_concat(key || ' ' || value, ', ') FROM json_each(" SESSION_KEYS "))"

// Reads one session's rows. It starts with its first two fields.
typedef struct {
    Arena *arena; // for the records' texts
    int64_t session;
    int sitting; // of the row read last
    Params sitting_params;
} RecordReader;

bool record_read(RecordReader *reader, Rows *rows, TrialRecord *record, Error *error);
// The frame times and any telemetry of a row of trials.
void record_read_series(Store *store, int64_t trial, Arena *arena, TrialRecord *record);

void levels_read(const char *text, uint32_t levels[LIMIT_FACTORS]);
DataSource source_read(Rows *rows);
