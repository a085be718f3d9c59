// The road formats.
#pragma once

#include "base/arena.h"
#include "base/file_set.h"
#include "world/road/survey.h"

// Each reader keeps what it needs only while reading in `scratch`.
bool survey_read_design(Survey *survey, Arena *scratch, FileSet *files, const SourceFile *file,
                        Error *error);
bool survey_read_opendrive(Survey *survey, Arena *scratch, const SourceFile *file, Edition edition,
                           const char *road_id, Error *error);
// Adds sentences on the longest routes through junctions, if they are over `than_m`.
void opendrive_suggest_routes(Buffer *out, const SourceFile *file, double than_m);
