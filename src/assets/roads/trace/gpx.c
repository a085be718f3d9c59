// A GPX file's fullest track or, without one, route.
#include <string.h>

#include "assets/roads/trace/formats.h"
#include "assets/roads/xml.h"
#include "base/table.h"
#include "base/text.h"

static bool add_fix(Trace *trace, const Xml *element, bool starts_part, Error *error) {
    Fix fix = {.at.z = NAN, .line = element->line, .starts_part = starts_part};
    if (!xml_number(element, "lon", &fix.at.x, error) ||
        !xml_number(element, "lat", &fix.at.y, error))
        return false;
    const Xml *height = xml_child(element, "ele");
    if (height && !table_cell_is_missing(height->text) &&
        !text_to_number(height->text, &fix.at.z, error)) {
        error_prefix(error, "%s:%d: <ele>: ", height->file, height->line);
        return false;
    }
    trace_add(trace, fix);
    return true;
}

// A track's points lie in its segments. Garmin puts the shape of the road from each of a route's
// points to the next in <rpt> elements under it.
static bool is_fix(const Xml *element, const Xml *path, Edition edition) {
    if (strcmp(path->name, "trk") == 0) return strcmp(element->name, "trkpt") == 0;
    return strcmp(element->name, "rtept") == 0 ||
           (edition != EDITION_FIRST && strcmp(element->name, "rpt") == 0);
}

static const Xml *fullest(const Xml *root, const char *name, Edition edition) {
    const Xml *best = NULL;
    size_t most = 1;
    for (const Xml *path = xml_child(root, name); path; path = xml_next(path)) {
        size_t count = 0;
        for (const Xml *at = path; (at = xml_walk(path, at));) count += is_fix(at, path, edition);
        if (count <= most) continue;
        best = path;
        most = count;
    }
    return best;
}

bool trace_read_gpx(Trace *trace, const SourceFile *file, Edition edition, Error *error) {
    const Xml *root =
        xml_read(trace->arena, file,
                 "gpx trk trkseg trkpt rte rtept ele extensions RoutePointExtension rpt", error);
    if (!root) return false;
    const Xml *path = fullest(root, "trk", edition);
    if (!path) path = fullest(root, "rte", edition);
    if (!path)
        return FAIL_AT(error, file->path, 0,
                       "it has no track or route of two or more points. Waypoints alone make no "
                       "road: export the recording as a track.");
    if (xml_count(root, path->name) > 1)
        buffer_printf(trace->note, "It follows the <%s> on line %d, which has the most points. ",
                      path->name, path->line);
    trace->in_degrees = true;
    for (const Xml *at = path; (at = xml_walk(path, at));) {
        bool starts_part = at->parent->first == at && strcmp(at->parent->name, "trkseg") == 0;
        if (is_fix(at, path, edition) && !add_fix(trace, at, starts_part, error)) return false;
    }
    return true;
}
