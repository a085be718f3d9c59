// Reads a centre line's points from CSV and GPX.
#include <string.h>

#include "assets/roads/trace.h"
#include "assets/roads/xml.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/paths.h"
#include "base/table.h"
#include "base/text.h"

// A point on the WGS 84 ellipsoid, from the Earth's centre.
static Vec3 earth_point(double longitude_rad, double latitude_rad) {
    const double equator_m = 6378137, eccentricity_squared = 6.69437999014e-3;
    double normal_m = equator_m / sqrt(1 - eccentricity_squared * pow(sin(latitude_rad), 2));
    return (Vec3){normal_m * cos(latitude_rad) * cos(longitude_rad),
                  normal_m * cos(latitude_rad) * sin(longitude_rad),
                  normal_m * (1 - eccentricity_squared) * sin(latitude_rad)};
}

// A receiver with no fix yet reports latitude 0, longitude 0, which cannot serve as the origin.
static void drop_empty_fixes(Track *track, Buffer *note, Arena *arena) {
    const double far_deg = 1;
    bool elsewhere = false;
    for (size_t i = 0; i < track->count; i++)
        elsewhere |= hypot(track->points[i].x, track->points[i].y) > far_deg;
    if (!elsewhere) return;
    int *lines = ARENA_NEW(arena, int, track->count);
    size_t kept = 0;
    for (size_t i = 0; i < track->count; i++) {
        if (track->points[i].x == 0 && track->points[i].y == 0) continue;
        lines[kept] = track->lines[i];
        track->points[kept++] = track->points[i];
    }
    if (kept < track->count) buffer_add(note, "Points at latitude 0, longitude 0 are left out. ");
    track->lines = lines;
    track->count = kept;
}

// From longitude (x) and latitude (y) to metres east and north, on the first point's level plane.
static bool project(Track *track, Error *error) {
    if (track->count == 0) return true;
    double longitude = radians(track->points[0].x), latitude = radians(track->points[0].y);
    Vec3 origin = earth_point(longitude, latitude);
    Vec3 east = {-sin(longitude), cos(longitude), 0};
    Vec3 north = {-sin(latitude) * cos(longitude), -sin(latitude) * sin(longitude), cos(latitude)};
    for (size_t i = 0; i < track->count; i++) {
        Vec3 *point = &track->points[i];
        if (fabs(point->y) > 90 || fabs(point->x) > 360)
            return FAIL_AT(error, track->file, track->lines[i],
                           "latitude %g, longitude %g is no place on Earth. Give decimal degrees.",
                           point->y, point->x);
        Vec3 offset = vec3_sub(earth_point(radians(point->x), radians(point->y)), origin);
        *point = (Vec3){vec3_dot(offset, east), vec3_dot(offset, north), point->z};
    }
    return true;
}

static bool read_csv(Track *track, Arena *arena, const SourceFile *file, Error *error) {
    static const char *const x[] = {"x_m", "x", "easting", "easting_m", "east_m", "east", NULL};
    static const char *const y[] = {"y_m", "y", "northing", "northing_m", "north_m", "north", NULL};
    static const char *const z[] = {"z_m",        "z",         "height",      "height_m",
                                    "ele",        "elevation", "elevation_m", "altitude",
                                    "altitude_m", "alt",       NULL};
    static const char *const longitude[] = {"lon",     "longitude",     "lng", "long",
                                            "lon_deg", "longitude_deg", NULL};
    static const char *const latitude[] = {"lat", "latitude", "lat_deg", "latitude_deg", NULL};
    static const TableColumn metres[] = {{x, false}, {y, false}, {z, true}};
    static const TableColumn angles[] = {{longitude, false}, {latitude, false}, {z, true}};
    Table table;
    bool in_metres = table_read(arena, file, metres, COUNT_OF(metres), &table, error);
    if (!in_metres) {
        Error in_degrees = {0};
        if (!table_read(arena, file, angles, COUNT_OF(angles), &table, &in_degrees)) {
            if (strcasestr(file->bytes, "lat") && strcasestr(file->bytes, "lon"))
                *error = in_degrees;
            return false;
        }
    }
    track->count = table.row_count;
    track->lines = table.lines;
    track->points = ARENA_NEW(arena, Vec3, table.row_count);
    for (size_t i = 0; i < table.row_count; i++)
        track->points[i] = (Vec3){table.columns[0][i], table.columns[1][i],
                                  table.columns[2] ? table.columns[2][i] : 0};
    track->from_gps = !in_metres;
    return true;
}

// The height is NAN when the point has none.
static bool read_fix(const Xml *fix, Vec3 *point, Error *error) {
    if (!xml_number(fix, "lon", &point->x, error) || !xml_number(fix, "lat", &point->y, error))
        return false;
    const Xml *height = xml_child(fix, "ele");
    point->z = NAN;
    if (!height || text_same_word(height->text, "") ||
        text_to_number(height->text, &point->z, error))
        return true;
    error_prefix(error, "%s:%d: <ele>: ", height->file, height->line);
    return false;
}

// A track's points lie in its segments, and a route's in the route itself.
static const Xml *first_group(const Xml *path) {
    return xml_child(path, "trkseg") ? xml_child(path, "trkseg") : path;
}

static const Xml *next_group(const Xml *path, const Xml *group) {
    return group == path ? NULL : xml_next(group);
}

static size_t count_fixes(const Xml *path, const char *name) {
    size_t count = 0;
    for (const Xml *group = first_group(path); group; group = next_group(path, group))
        count += xml_count(group, name);
    return count;
}

static const Xml *fullest(const Xml *root, const char *path_name, const char *fix_name) {
    const Xml *best = NULL;
    size_t most = 1;
    for (const Xml *path = xml_child(root, path_name); path; path = xml_next(path)) {
        size_t count = count_fixes(path, fix_name);
        if (count <= most) continue;
        best = path;
        most = count;
    }
    return best;
}

static bool read_gpx(Track *track, Buffer *note, Arena *arena, const SourceFile *file,
                     Error *error) {
    static const char *const names[] = {"gpx", "trk",   "trkseg", "trkpt",
                                        "rte", "rtept", "ele",    NULL};
    const Xml *root = xml_read(arena, file, names, error);
    if (!root) return false;
    const Xml *path = fullest(root, "trk", "trkpt");
    const char *fix_name = path ? "trkpt" : "rtept";
    if (!path) path = fullest(root, "rte", fix_name);
    if (!path)
        return FAIL_AT(error, file->path, 0,
                       "it has no track or route of two or more points. Waypoints alone make no "
                       "road: export the recording as a track.");
    if (xml_count(root, path->name) > 1)
        buffer_printf(note, "It follows the <%s> on line %d, which has the most points. ",
                      path->name, path->line);
    size_t count = count_fixes(path, fix_name);
    int *lines = ARENA_NEW(arena, int, count);
    track->lines = lines;
    track->points = ARENA_NEW(arena, Vec3, count);
    for (const Xml *group = first_group(path); group; group = next_group(path, group)) {
        for (const Xml *fix = xml_child(group, fix_name); fix; fix = xml_next(fix)) {
            lines[track->count] = fix->line;
            if (!read_fix(fix, &track->points[track->count++], error)) return false;
        }
    }
    track->from_gps = true;
    return true;
}

bool survey_is_track(const SourceFile *file) {
    static const char *const extensions[] = {".gpx", ".csv", ".tsv", ".txt"};
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (path_has_extension(file->path, extensions[i])) return true;
    return false;
}

bool survey_read_track(Survey *survey, Arena *scratch, const SourceFile *file, const TrackDef *def,
                       Error *error) {
    Track track = {.file = file->path};
    bool ok = path_has_extension(file->path, ".gpx")
                  ? read_gpx(&track, &survey->note, scratch, file, error)
                  : read_csv(&track, scratch, file, error);
    if (ok && track.from_gps) {
        drop_empty_fixes(&track, &survey->note, scratch);
        ok = project(&track, error);
    }
    return ok && track_survey(survey, scratch, &track, def, error);
}
