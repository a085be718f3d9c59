#include "assets/roads/trace/read.h"

#include <string.h>

#include "assets/roads/trace/formats.h"
#include "assets/roads/trace/jumps.h"
#include "assets/roads/trace/repair.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/paths.h"

// Our own road files have no "type".
static bool is_geojson(const SourceFile *file) {
    if (!path_has_extension(file->path, ".json")) return path_has_extension(file->path, ".geojson");
    Arena arena = {0};
    const Json *root = json_read_foreign(&arena, file, &(Error){0});
    bool typed = root && root->type == JSON_OBJECT && json_member(root, "type");
    arena_release(&arena);
    return typed;
}

bool file_holds_trace(const SourceFile *file) {
    static const char *const EXTENSIONS[] = {".gpx", ".kml", ".csv", ".tsv", ".txt"};
    for (size_t i = 0; i < COUNT_OF(EXTENSIONS); i++)
        if (path_has_extension(file->path, EXTENSIONS[i])) return true;
    return is_geojson(file);
}

static bool read_fixes(Trace *trace, const SourceFile *file, Edition edition, bool *is_map,
                       Error *error) {
    bool is_kml = path_has_extension(file->path, ".kml");
    *is_map = is_kml || is_geojson(file);
    if (*is_map)
        return is_kml ? trace_read_kml(trace, file, error) : trace_read_geojson(trace, file, error);
    if (path_has_extension(file->path, ".gpx")) return trace_read_gpx(trace, file, edition, error);
    return edition == EDITION_FIRST ? trace_read_first_edition_csv(trace, file, error)
                                    : trace_read_csv(trace, file, error);
}

bool survey_read_trace(Survey *survey, Arena *scratch, const SourceFile *file, const TraceDef *def,
                       Error *error) {
    Trace trace = {.file = file->path, .arena = scratch, .note = &survey->note};
    bool is_map = false, trusts_points = def->edition == EDITION_FIRST;
    if (!read_fixes(&trace, file, def->edition, &is_map, error)) return false;
    if (trace.in_degrees) trace_drop_empty_fixes(&trace);
    if (!trusts_points) trace_forget_no_data_heights(&trace);
    if (!trace_place(&trace, error)) return false;
    if (is_map && !def->joins_jumps && !trace_choose_line(&trace, error)) return false;
    if (trace.in_degrees) trace_drop_spikes(&trace);
    if (!trusts_points && !trace_cut_jumps(&trace, def->joins_jumps, error)) return false;
    trace_mend_heights(&trace);
    return trace_fit(survey, &trace, def->smoothing_m, def->shape, error);
}
