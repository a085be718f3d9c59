// The paths of a KML file: each <LineString>, and each of Google's <gx:Track> recordings.
#include <stdlib.h>
#include <string.h>

#include "assets/roads/trace/formats.h"
#include "assets/roads/xml.h"
#include "base/text.h"

typedef struct {
    const char *at;
    int line;
} Cursor;

static void skip_blanks(Cursor *cursor) {
    for (size_t size; (size = text_space_size(cursor->at)); cursor->at += size)
        cursor->line += *cursor->at == '\n';
}

// A longitude, a latitude and perhaps a height, with commas between them or else with blanks.
static bool add_tuple(Trace *trace, Cursor *cursor, bool has_commas, Error *error) {
    double numbers[3] = {NAN, NAN, NAN};
    const Cursor start = *cursor;
    int count = 0;
    for (bool more = true; more && count < 3; count++) {
        char *end = NULL;
        numbers[count] = strtod(cursor->at, &end);
        if (end == cursor->at) numbers[count] = NAN;
        cursor->at = end;
        skip_blanks(cursor);
        more = has_commas ? *cursor->at == ',' : *cursor->at != 0;
        if (has_commas && more) cursor->at++;
        skip_blanks(cursor);
    }
    if (!isfinite(numbers[0]) || !isfinite(numbers[1])) {
        size_t length = strcspn(start.at, "\n");
        return FAIL_AT(error, trace->file, start.line,
                       "\"%.*s\" does not begin with a longitude and a latitude. Export the path "
                       "again.",
                       length < 40 ? (int)length : 40, start.at);
    }
    trace_add(trace, (Fix){.at = {numbers[0], numbers[1], numbers[2]}, .line = start.line});
    return true;
}

static bool add_path(Trace *trace, const Xml *path, Error *error) {
    bool is_line = strcmp(path->name, "LineString") == 0;
    size_t first = trace->count;
    for (const Xml *list = xml_child(path, is_line ? "coordinates" : "coord"); list;
         list = xml_next(list)) {
        Cursor cursor = {list->text, list->line};
        for (skip_blanks(&cursor); *cursor.at;)
            if (!add_tuple(trace, &cursor, is_line, error)) return false;
    }
    if (trace->count > first) trace->fixes[first].starts_part = true;
    // Heights above the ground say nothing of the ground's.
    const Xml *mode = xml_child(path, "altitudeMode");
    if (mode && text_same_word(mode->text, "relativeToGround"))
        for (size_t i = first; i < trace->count; i++) trace->fixes[i].at.z = NAN;
    return true;
}

bool trace_read_kml(Trace *trace, const SourceFile *file, Error *error) {
    const Xml *root = xml_read(trace->arena, file,
                               "kml Document Folder Placemark MultiGeometry LineString coordinates "
                               "MultiTrack Track coord altitudeMode",
                               error);
    if (!root) return false;
    trace->in_degrees = true;
    for (const Xml *at = root; (at = xml_walk(root, at));) {
        bool is_path = strcmp(at->name, "LineString") == 0 || strcmp(at->name, "Track") == 0;
        if (is_path && !add_path(trace, at, error)) return false;
    }
    return trace->count >= 2 ||
           FAIL_AT(error, file->path, 0,
                   "it has no path of two or more points. Pins, polygons and links make no road: "
                   "draw it as a path, and save that as KML.");
}
