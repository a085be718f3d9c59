#include "assets/roads/opendrive/road.h"

#include "assets/roads/opendrive/lanes.h"
#include "assets/roads/opendrive/records.h"
#include "base/limits.h"
#include "base/maths.h"

typedef struct {
    double s_m;
    Curve curve;
} Geometry;

struct OpenDriveRoad {
    double length_m, against_traffic_m[2];
    Records geometries, elevation, superelevation;
    Lanes lanes;
};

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
        return cubic_read(poly, "", &curve->left, error);
    }
    if (param) {
        curve->end_parameter = xml_is(param, "pRange", "arcLength") ? curve->length_m : 1;
        return cubic_read(param, "U", &curve->ahead, error) &&
               cubic_read(param, "V", &curve->left, error);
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

static void measure_traffic(OpenDriveRoad *road) {
    enum { SAMPLES = 100 };
    for (int i = 0; i < 2 * SAMPLES; i++) {
        double s_m = road->length_m * (i % SAMPLES + 0.5) / SAMPLES;
        bool backward = i >= SAMPLES;
        if (!lanes_place(&road->lanes, s_m, backward, &(RoadPoint){0}))
            road->against_traffic_m[backward] += road->length_m / SAMPLES;
    }
}

const OpenDriveRoad *opendrive_road_read(Arena *arena, const Xml *element, Edition edition,
                                         Error *error) {
    OpenDriveRoad *road = ARENA_NEW(arena, OpenDriveRoad, 1);
    const Xml *plan = xml_child(element, "planView");
    if (!xml_child(plan, "geometry")) {
        error_format_at(error, element->file, element->line,
                        "this <road> has no <geometry> in a <planView>. Export the file again.");
        return NULL;
    }
    bool ok = records_read_in_order(arena, plan, "geometry", sizeof(Geometry), read_geometry,
                                    &road->geometries, error) &&
              check_joints(plan, road, error) &&
              polynomials_read(arena, xml_child(element, "elevationProfile"), "elevation",
                               &road->elevation, error) &&
              polynomials_read(arena, xml_child(element, "lateralProfile"), "superelevation",
                               &road->superelevation, error) &&
              lanes_read(&road->lanes, arena, element, edition, error);
    if (ok) measure_traffic(road);
    return ok ? road : NULL;
}

double opendrive_road_length_m(const OpenDriveRoad *road) {
    return road->length_m;
}

double opendrive_road_against_traffic_m(const OpenDriveRoad *road, bool backward) {
    return road->against_traffic_m[backward];
}

RoadPoint opendrive_road_point(const OpenDriveRoad *road, double along_m, bool backward) {
    double s_m = clamp(backward ? road->length_m - along_m : along_m, 0, road->length_m);
    double sign = backward ? -1 : 1;
    const Geometry *geometry = record_for(&road->geometries, s_m);
    RoadPoint point = {.at.z = polynomials_at(&road->elevation, s_m, cubic_value),
                       .grade = sign * polynomials_at(&road->elevation, s_m, cubic_slope),
                       .bank_rad = sign * polynomials_at(&road->superelevation, s_m, cubic_value)};
    curve_place(&geometry->curve, s_m - geometry->s_m, &point);
    point.heading_rad += backward ? M_PI : 0;
    point.curvature_per_m *= sign;
    lanes_place(&road->lanes, s_m, backward, &point);
    return point;
}
