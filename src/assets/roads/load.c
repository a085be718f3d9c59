#include "assets/roads/load.h"

#include "assets/roads/readers.h"
#include "assets/roads/trace/read.h"
#include "base/maths.h"
#include "base/paths.h"

static bool is_opendrive(const SourceFile *file) {
    return path_has_extension(file->path, ".xodr") || path_has_extension(file->path, ".xml");
}

static bool read_by_extension(Survey *survey, Arena *scratch, FileSet *files,
                              const SourceFile *file, const char *road_id, Error *error) {
    if (is_opendrive(file))
        return survey_read_opendrive(survey, scratch, file, file_set_edition(files), road_id,
                                     error);
    if (*road_id)
        return FAIL_AT(error, file->path, 0,
                       "a road ID (\"%s\") chooses among the roads of an OpenDRIVE file, and this "
                       "file holds one road. Leave the ID out.",
                       road_id);
    if (file_holds_trace(file)) {
        const TraceDef def = {.edition = file_set_edition(files)};
        if (!survey_read_trace(survey, scratch, file, &def, error)) return false;
        survey_set_two_lanes(survey, SURVEY_LANE_WIDTH_M, false);
        return true;
    }
    if (path_has_extension(file->path, ".json"))
        return survey_read_design(survey, scratch, files, file, error);
    if (path_has_extension(file->path, ".kmz"))
        return FAIL_AT(error, file->path, 0,
                       "a KMZ file is a zip archive. Save the path as KML, or unzip this and name "
                       "the doc.kml inside it.");
    return FAIL_AT(error, file->path, 0,
                   "a road's file name must end in .xodr (OpenDRIVE), .json, " TRACE_EXTENSIONS
                   ".");
}

// Each test is written so that it also catches a value that is not a number.
static const char *fault_of(const RoadPoint *point) {
    if (!(vec3_length(point->at) < SURVEY_COORDINATE_LIMIT_M) || !isfinite(point->heading_rad) ||
        !isfinite(point->curvature_per_m))
        return "lies off any map";
    if (!(fabs(point->grade) <= 1)) return "is steeper than 45 degrees";
    if (!(fabs(point->bank_rad) <= radians(80))) return "is banked by more than 80 degrees";
    if (!(fabs(point->left_edge_m) < 200 && fabs(point->right_edge_m) < 200 &&
          fabs(point->lane_middle_m) < 200 && fabs(point->centre_line_m) < 200))
        return "has lanes more than 200 m from its reference line";
    return NULL;
}

static bool check_points(Survey *survey, const SourceFile *file, Error *error) {
    for (size_t i = 0; i < survey->count; i++) {
        RoadPoint *point = &survey->points[i];
        const char *fault = fault_of(point);
        if (fault)
            return FAIL_AT(error, file->path, 0,
                           "%.0f m from its start the road %s. Check the values there, and that "
                           "lengths and heights are in metres.",
                           survey_s_m(survey, i), fault);
        // Where a trace doubles back its curvature has no bound.
        point->curvature_per_m = clamp(point->curvature_per_m, -1, 1);
    }
    return true;
}

Road *road_load(FileSet *files, const char *name, const char *road_id, Error *error) {
    const SourceFile *file = file_set_open(files, FILE_ROAD, name, error);
    if (!file) return NULL;
    Arena scratch = {0};
    Survey survey = {0};
    bool ok = read_by_extension(&survey, &scratch, files, file, road_id ? road_id : "", error) &&
              check_points(&survey, file, error);
    Road *road = ok ? road_create(name, &survey) : NULL;
    survey_release(&survey);
    arena_release(&scratch);
    return road;
}

void road_suggest_routes(Buffer *out, FileSet *files, const Road *road) {
    const SourceFile *file = file_set_open(files, FILE_ROAD, road_name(road), &(Error){0});
    if (file && is_opendrive(file)) opendrive_suggest_routes(out, file, road_length_m(road));
}
