// The road formats.
#pragma once

#include "base/arena.h"
#include "base/file_set.h"
#include "world/road/survey.h"

// Each reader keeps what it needs only while reading in `scratch`.
bool survey_read_design(Survey *survey, Arena *scratch, FileSet *files, const SourceFile *file,
                        Error *error);
bool survey_read_opendrive(Survey *survey, Arena *scratch, const SourceFile *file,
                           const char *road_id, Error *error);

typedef struct {
    double smoothing_m; // wiggles shorter than this go; 0 suits it to the points' noise
    enum { TRACK_GUESS_LOOP, TRACK_OPEN, TRACK_LOOP } shape;
} TrackDef;

bool survey_is_track(const SourceFile *file); // a CSV or GPX file
// Gives the reference line alone, with no lanes.
bool survey_read_track(Survey *survey, Arena *scratch, const SourceFile *file, const TrackDef *def,
                       Error *error);
