// Who has done what, in words.
#pragma once

#include "base/findings.h"
#include "store/dataset/dataset.h"
#include "store/subjects/amend.h"
#include "store/subjects/subjects.h"

typedef struct {
    size_t row_count, column_count;
    const char *const *cells; // row by row; the first row is the headings
} Listing;

const char *subjects_shown_time(Arena *arena, const char *utc); // a stored time, to the minute
const char *subjects_status(const SessionSummary *session);     // "finished", "excluded" and so on
const char *subjects_trials(Arena *arena, const SessionSummary *session); // as "12/64"
bool subjects_remarks(const char *database, Arena *arena, const Remark **remarks, size_t *count,
                      Error *error);
bool subjects_sessions(const char *database, Arena *arena, const SessionSummary **sessions,
                       size_t *count, Error *error);
// A row for each session of a database, or for each entry of its audit log.
bool subjects_session_listing(const char *database, Arena *arena, Listing *listing, Error *error);
bool subjects_log_listing(const char *database, Arena *arena, Listing *listing, Error *error);
// A row for each note, and for each exclusion's reason.
bool subjects_remark_listing(const char *database, Arena *arena, Listing *listing, Error *error);
// The link from everybody's IDs to their codes, in a new file.
bool subjects_write_key(const DatasetDef *databases, const char *path, Findings *findings,
                        Error *error);
