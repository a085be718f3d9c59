#include "assets/roads/opendrive_road.h"

#include <stdlib.h>
#include <string.h>

#include "assets/roads/curve.h"
#include "base/limits.h"
#include "base/maths.h"
#include "world/road/survey.h"

enum { LEFT, RIGHT, LANE_LIMIT = 64 };
#define NARROWEST_LANE_M 2.0

// Records that each hold from their own s to the next one's. Each record begins with that s.
typedef struct {
    size_t count, size;
    char *bytes;
} Records;

typedef struct {
    double s_m;
    Cubic cubic;
} Polynomial;

typedef struct {
    double s_m;
    Curve curve;
} Geometry;

typedef struct {
    double rank; // outward from the centre line
    bool driving, by_border;
    Records sizes; // of its width, or of where its outer border lies
} Lane;

typedef struct {
    double s_m;
    Records sides[2];
} Section;

struct OpenDriveRoad {
    double length_m;
    bool keeps_left;
    Records geometries, elevation, superelevation, lane_offset, sections;
};

typedef bool RecordReader(Arena *arena, const Xml *element, void *record, Error *error);

static void *record_at(const Records *records, size_t index) {
    return records->bytes + index * records->size;
}

static double record_s_m(const Records *records, size_t index) {
    return *(const double *)record_at(records, index);
}

static const void *record_for(const Records *records, double s_m) {
    size_t low = 0, high = records->count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (record_s_m(records, middle) <= s_m)
            low = middle;
        else
            high = middle;
    }
    return record_at(records, low);
}

static bool read_records(Arena *arena, const Xml *parent, const char *name, size_t size,
                         RecordReader *read, Records *records, Error *error) {
    *records = (Records){.size = size, .bytes = arena_zeroed(arena, xml_count(parent, name), size)};
    for (const Xml *element = xml_child(parent, name); element; element = xml_next(element))
        if (!read(arena, element, record_at(records, records->count++), error)) return false;
    return true;
}

static bool read_in_order(Arena *arena, const Xml *parent, const char *name, size_t size,
                          RecordReader *read, Records *records, Error *error) {
    if (!read_records(arena, parent, name, size, read, records, error)) return false;
    const Xml *element = xml_next(xml_child(parent, name));
    for (size_t i = 1; element; i++, element = xml_next(element))
        if (record_s_m(records, i) < record_s_m(records, i - 1) - 1e-6)
            return XML_FAIL(error, element,
                            "this <%s> starts before the one above it. Put them in order of s.",
                            name);
    return true;
}

static bool read_cubic(const Xml *element, const char *suffix, Cubic *cubic, Error *error) {
    double *terms[] = {&cubic->a, &cubic->b, &cubic->c, &cubic->d};
    for (int i = 0; i < 4; i++)
        if (!xml_number(element, (char[]){(char)('a' + i), *suffix, 0}, terms[i], error))
            return false;
    return true;
}

static bool read_polynomial(__attribute__((unused)) Arena *arena, const Xml *element, void *record,
                            Error *error) {
    Polynomial *polynomial = record;
    const char *start = strcmp(element->parent->name, "lane") == 0 ? "sOffset" : "s";
    return xml_number(element, start, &polynomial->s_m, error) &&
           read_cubic(element, "", &polynomial->cubic, error);
}

static bool read_polynomials(Arena *arena, const Xml *parent, const char *name, Records *records,
                             Error *error) {
    return read_in_order(arena, parent, name, sizeof(Polynomial), read_polynomial, records, error);
}

static double evaluate(const Records *polynomials, double s_m,
                       double (*function)(const Cubic *, double)) {
    if (polynomials->count == 0) return 0;
    const Polynomial *polynomial = record_for(polynomials, s_m);
    return function(&polynomial->cubic, s_m - polynomial->s_m);
}

static bool read_shape(const Xml *geometry, Curve *curve, Error *error) {
    const Xml *arc = xml_child(geometry, "arc"), *spiral = xml_child(geometry, "spiral");
    const Xml *poly = xml_child(geometry, "poly3"), *param = xml_child(geometry, "paramPoly3");
    if (arc)
        return xml_number(arc, "curvature", &curve->start_curvature_per_m, error) &&
               xml_number(arc, "curvature", &curve->end_curvature_per_m, error);
    if (spiral)
        return xml_number(spiral, "curvStart", &curve->start_curvature_per_m, error) &&
               xml_number(spiral, "curvEnd", &curve->end_curvature_per_m, error);
    if (poly || param) curve->kind = CURVE_CUBIC;
    if (poly) {
        curve->ahead.b = 1;
        return read_cubic(poly, "", &curve->left, error);
    }
    if (param) {
        curve->end_parameter = xml_is(param, "pRange", "arcLength") ? curve->length_m : 1;
        return read_cubic(param, "U", &curve->ahead, error) &&
               read_cubic(param, "V", &curve->left, error);
    }
    return xml_child(geometry, "line") ||
           XML_FAIL(error, geometry,
                    "a <geometry> needs a line, arc, spiral, poly3 or paramPoly3 inside it.");
}

static bool read_geometry(__attribute__((unused)) Arena *arena, const Xml *element, void *record,
                          Error *error) {
    Geometry *geometry = record;
    Curve *curve = &geometry->curve;
    if (!xml_number(element, "s", &geometry->s_m, error) ||
        !xml_number(element, "x", &curve->x_m, error) ||
        !xml_number(element, "y", &curve->y_m, error) ||
        !xml_number(element, "hdg", &curve->heading_rad, error) ||
        !xml_number(element, "length", &curve->length_m, error))
        return false;
    if (curve->length_m < 0 || curve->length_m > LIMIT_ROAD_M)
        return XML_FAIL(error, element, "\"length\" must be from 0 to %d m.", LIMIT_ROAD_M);
    curve->length_m = fmax(curve->length_m, 1e-9);
    return read_shape(element, curve, error);
}

// Each geometry states where it starts, which checks the end of the one before.
static bool check_joints(const Xml *plan, OpenDriveRoad *road, Error *error) {
    const Xml *element = xml_child(plan, "geometry");
    RoadPoint end = {0};
    for (size_t i = 0; element; i++, element = xml_next(element)) {
        const Geometry *geometry = record_at(&road->geometries, i);
        RoadPoint start = {0};
        curve_place(&geometry->curve, 0, &start);
        double apart_m = i > 0 ? vec3_length(vec3_sub(start.at, end.at)) : 0;
        if (!(apart_m < 0.5))
            return XML_FAIL(error, element,
                            "this <geometry> starts %.3g m from where the one above it ends. "
                            "Mend the gap in a road editor.",
                            apart_m);
        if (fabs(geometry->s_m - road->length_m) > 0.5)
            return XML_FAIL(error, element,
                            "\"s\" is %g, but the geometries above it add up to %g m. Correct it.",
                            geometry->s_m, road->length_m);
        curve_place(&geometry->curve, geometry->curve.length_m, &end);
        road->length_m = fmax(geometry->s_m + geometry->curve.length_m, 0);
    }
    return true;
}

static bool read_lane(Arena *arena, const Xml *element, void *record, Error *error) {
    Lane *lane = record;
    if (!xml_number(element, "id", &lane->rank, error)) return false;
    lane->rank = fabs(lane->rank);
    static const char *const types[] = {"driving", "bidirectional", "entry",          "exit",
                                        "onRamp",  "offRamp",       "connectingRamp", NULL};
    for (const char *const *type = types; *type; type++)
        lane->driving |= xml_is(element, "type", *type);
    lane->by_border = !xml_child(element, "width") && xml_child(element, "border");
    return read_polynomials(arena, element, lane->by_border ? "border" : "width", &lane->sizes,
                            error);
}

static int compare_lanes(const void *a, const void *b) {
    double first = ((const Lane *)a)->rank, second = ((const Lane *)b)->rank;
    return (first > second) - (first < second);
}

static bool read_section(Arena *arena, const Xml *element, void *record, Error *error) {
    Section *section = record;
    for (int side = LEFT; side <= RIGHT; side++) {
        Records *lanes = &section->sides[side];
        if (!read_records(arena, xml_child(element, side == LEFT ? "left" : "right"), "lane",
                          sizeof(Lane), read_lane, lanes, error))
            return false;
        if (lanes->count > LANE_LIMIT)
            return XML_FAIL(error, element, "a side of a road can have up to %d lanes.",
                            LANE_LIMIT);
        if (lanes->count) qsort(lanes->bytes, lanes->count, lanes->size, compare_lanes);
    }
    return xml_number(element, "s", &section->s_m, error);
}

const OpenDriveRoad *opendrive_road_read(Arena *arena, const Xml *element, Error *error) {
    OpenDriveRoad *road = ARENA_NEW(arena, OpenDriveRoad, 1);
    const Xml *plan = xml_child(element, "planView"), *lanes = xml_child(element, "lanes");
    road->keeps_left = xml_is(element, "rule", "LHT");
    if (!xml_child(plan, "geometry")) {
        error_format_at(error, element->file, element->line,
                        "this <road> has no <geometry> in a <planView>. Export the file again.");
        return NULL;
    }
    bool ok = read_in_order(arena, plan, "geometry", sizeof(Geometry), read_geometry,
                            &road->geometries, error) &&
              check_joints(plan, road, error) &&
              read_polynomials(arena, xml_child(element, "elevationProfile"), "elevation",
                               &road->elevation, error) &&
              read_polynomials(arena, xml_child(element, "lateralProfile"), "superelevation",
                               &road->superelevation, error) &&
              read_polynomials(arena, lanes, "laneOffset", &road->lane_offset, error) &&
              read_in_order(arena, lanes, "laneSection", sizeof(Section), read_section,
                            &road->sections, error);
    return ok ? road : NULL;
}

double opendrive_road_length_m(const OpenDriveRoad *road) {
    return road->length_m;
}

// The driving lanes of one side, as distances outward from the centre line.
typedef struct {
    double inner_m, outer_m;
    double middle_m, width_m; // of the innermost that a truck fits, else of the widest
} Carriageway;

static Carriageway carriageway_at(const OpenDriveRoad *road, int side, double s_m) {
    Carriageway way = {0};
    if (road->sections.count == 0) return way;
    const Section *section = record_for(&road->sections, s_m);
    double from_m = 0;
    for (size_t i = 0; i < section->sides[side].count; i++) {
        const Lane *lane = record_at(&section->sides[side], i);
        double size_m = evaluate(&lane->sizes, s_m - section->s_m, cubic_value);
        double width_m = fmax(lane->by_border ? fabs(size_m) - from_m : size_m, 0);
        if (lane->driving && width_m > 0) {
            if (way.width_m == 0) way.inner_m = from_m;
            way.outer_m = from_m + width_m;
            if (way.width_m < NARROWEST_LANE_M && width_m > way.width_m) {
                way.middle_m = from_m + width_m / 2;
                way.width_m = width_m;
            }
        }
        from_m += width_m;
    }
    return way;
}

static void set_lanes(const OpenDriveRoad *road, double s_m, bool backward, RoadPoint *point) {
    Carriageway left = carriageway_at(road, backward ? RIGHT : LEFT, s_m);
    Carriageway right = carriageway_at(road, backward ? LEFT : RIGHT, s_m);
    if (left.width_m == 0 && right.width_m == 0)
        left = right =
            (Carriageway){0, SURVEY_LANE_WIDTH_M, SURVEY_LANE_WIDTH_M / 2, SURVEY_LANE_WIDTH_M};
    bool on_left = right.width_m == 0 || (road->keeps_left && left.width_m > 0);
    double centre_m = (backward ? -1 : 1) * evaluate(&road->lane_offset, s_m, cubic_value);
    point->left_edge_m = centre_m + (left.width_m > 0 ? left.outer_m : -right.inner_m);
    point->right_edge_m = centre_m - (right.width_m > 0 ? right.outer_m : -left.inner_m);
    point->centre_line_m = centre_m + (on_left ? left.inner_m : -right.inner_m);
    point->lane_middle_m = centre_m + (on_left ? left.middle_m : -right.middle_m);
    point->lane_width_m = on_left ? left.width_m : right.width_m;
}

RoadPoint opendrive_road_point(const OpenDriveRoad *road, double along_m, bool backward) {
    double s_m = clamp(backward ? road->length_m - along_m : along_m, 0, road->length_m);
    double sign = backward ? -1 : 1;
    const Geometry *geometry = record_for(&road->geometries, s_m);
    RoadPoint point = {.at.z = evaluate(&road->elevation, s_m, cubic_value),
                       .grade = sign * evaluate(&road->elevation, s_m, cubic_slope),
                       .bank_rad = sign * evaluate(&road->superelevation, s_m, cubic_value)};
    curve_place(&geometry->curve, s_m - geometry->s_m, &point);
    point.heading_rad += backward ? M_PI : 0;
    point.curvature_per_m *= sign;
    set_lanes(road, s_m, backward, &point);
    return point;
}
