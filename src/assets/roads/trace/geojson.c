// The lines of a GeoJSON file (RFC 7946), wherever they are nested.
#include <stdlib.h>
#include <string.h>

#include "assets/roads/trace/formats.h"
#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"

static const Json *member_of(const Json *object, const char *key) {
    return object && object->type == JSON_OBJECT ? json_member(object, key) : NULL;
}

static bool has_type(const Json *object, const char *type) {
    const Json *own = member_of(object, "type");
    return own && own->type == JSON_TEXT && text_same_word(own->text, type);
}

static bool add_line(Trace *trace, const Json *line, Error *error) {
    for (const Json *position = line->first; position; position = position->next) {
        if (position->type != JSON_ARRAY || position->count < 2)
            return JSON_FAIL(error, position,
                             "each point of a line must be [longitude, latitude], with or without "
                             "a height. Export the file again.");
        Fix fix = {.at.z = NAN, .line = position->line, .starts_part = position == line->first};
        const Json *longitude = position->first, *latitude = longitude->next;
        const Json *height = latitude->next;
        if (!json_number(longitude, -INFINITY, INFINITY, &fix.at.x, error) ||
            !json_number(latitude, -INFINITY, INFINITY, &fix.at.y, error) ||
            (height && height->type != JSON_NULL &&
             !json_number(height, -INFINITY, INFINITY, &fix.at.z, error)))
            return false;
        trace_add(trace, fix);
    }
    return true;
}

// The next object in a walk through features and geometries.
static const Json *walk(const Json *at) {
    static const char *const HOLDERS[] = {"features", "geometry", "geometries"};
    if (at->type == JSON_ARRAY && at->first) return at->first;
    for (size_t i = 0; i < COUNT_OF(HOLDERS); i++)
        if (member_of(at, HOLDERS[i])) return member_of(at, HOLDERS[i]);
    while (at->parent && !(at->parent->type == JSON_ARRAY && at->next)) at = at->parent;
    return at->parent ? at->next : NULL;
}

// QGIS keeps a layer's own coordinates, and names them as in "urn:ogc:def:crs:EPSG::32615". These
// codes are the UTM zones on WGS 84, ETRS89 and NAD83.
static bool is_utm(const Json *system) {
    const char *colon = system && system->text ? strrchr(system->text, ':') : NULL;
    long code = colon ? strtol(colon + 1, NULL, 10) : 0;
    return (code >= 32601 && code <= 32660) || (code >= 32701 && code <= 32760) ||
           (code >= 25828 && code <= 25838) || (code >= 26901 && code <= 26923);
}

bool trace_read_geojson(Trace *trace, const SourceFile *file, Error *error) {
    const Json *root = json_read_foreign(trace->arena, file, error);
    if (!root) return false;
    const Json *system = member_of(member_of(member_of(root, "crs"), "properties"), "name");
    trace->in_degrees = !is_utm(system);
    for (const Json *at = root; at; at = walk(at)) {
        const Json *coordinates = member_of(at, "coordinates");
        if (!coordinates) continue;
        if (has_type(at, "LineString") && !add_line(trace, coordinates, error)) return false;
        if (!has_type(at, "MultiLineString")) continue;
        for (const Json *line = coordinates->first; line; line = line->next)
            if (!add_line(trace, line, error)) return false;
    }
    return trace->count >= 2 ||
           FAIL_AT(error, file->path, 0,
                   "it has no LineString of two or more points. Points and polygons make no road: "
                   "export it as a line.");
}
