// The formats of a trace. Each adds its fixes to an empty one.
#pragma once

#include "assets/roads/trace/trace.h"
#include "base/file_set.h"

bool trace_read_csv(Trace *trace, const SourceFile *file, Error *error);
bool trace_read_first_edition_csv(Trace *trace, const SourceFile *file, Error *error);
bool trace_read_gpx(Trace *trace, const SourceFile *file, Edition edition, Error *error);
// These give every line of a map, each as a part.
bool trace_read_kml(Trace *trace, const SourceFile *file, Error *error);
bool trace_read_geojson(Trace *trace, const SourceFile *file, Error *error);
