// Makes a road from a file of points: CSV, GPX, KML or GeoJSON.
#pragma once

#include "assets/roads/trace/fit.h"
#include "base/file_set.h"

#define TRACE_EXTENSIONS ".csv, .gpx, .kml or .geojson"

typedef struct {
    Edition edition;
    double smoothing_m;
    TraceShape shape;
    bool joins_jumps;
} TraceDef;

bool file_holds_trace(const SourceFile *file);
// Gives the reference line alone, with no lanes.
bool survey_read_trace(Survey *survey, Arena *scratch, const SourceFile *file, const TraceDef *def,
                       Error *error);
