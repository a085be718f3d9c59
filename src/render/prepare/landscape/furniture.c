#include "render/prepare/landscape/furniture.h"

#include "base/maths.h"
#include "base/memory.h"
#include "world/road/roadside.h"
#include "world/road/street_lamps.h"

// At a roadside_detail of 1. The spacing grows as the detail falls.
static const double POST_SPACING_M = 16;
static const double POST_SETBACK_M = 1.9, POST_HEIGHT_M = 1.45, BURIED_M = 0.5;
static const double POWER_LINE_FROM_DETAIL = 0.4, SPAN_M = 70, POLE_SETBACK_M = 8.6;
static const double POLE_HEIGHT_M = 9.5, SAG_M = 0.9;

static const Finish STEEL = {{0.05, 0.06, 0.055}, 0, 0, 1.2};
static const Finish REFLECTOR = {{0.85, 0.8, 0.65}, 30, 0, 2};
static const Finish GALVANISED = {{0.2, 0.21, 0.22}, 0, 0, 1.2};
static const Finish LIT_LENS = {{0, 0, 0}, 0, 1, 2.5};
static const Finish TIMBER = {{0.11, 0.085, 0.065}, 0, 0, 1.2};
static const Finish WIRE = {{0.04, 0.04, 0.04}, 0, 0, 1.5};

static void add_bar(Furniture *furniture, Bar bar) {
    RESERVE(furniture->bars, furniture->capacity, furniture->count + 1);
    furniture->bars[furniture->count++] = bar;
}

static Vec3 raised(Vec3 at, double height_m) {
    return (Vec3){at.x, at.y, at.z + height_m};
}

static void add_marker_posts(Furniture *furniture, const Stage *stage, double s_m) {
    RoadPoint point = road_point_at(stage->road, s_m);
    Vec3 left = {-sin(point.heading_rad), cos(point.heading_rad), 0};
    double lux = street_lamps_lux(stage, s_m, POST_SETBACK_M);
    for (int side = -1; side <= 1; side += 2) {
        Vec3 edge = road_surface_at(&point, side > 0 ? point.left_edge_m : point.right_edge_m);
        Vec3 foot = vec3_step(edge, left, side * POST_SETBACK_M);
        Vec3 top = raised(foot, POST_HEIGHT_M);
        add_bar(furniture, (Bar){raised(foot, -BURIED_M), top, 0.075, lux, &STEEL});
        add_bar(furniture, (Bar){raised(top, -0.24), raised(top, -0.05), 0.075, lux, &REFLECTOR});
    }
}

static void add_street_lamp(Furniture *furniture, const Stage *stage, long number) {
    StreetLamp lamp = street_lamp_at(stage->road, number);
    Vec3 head = raised(lamp.light.at, 0.12), top = {lamp.foot.x, lamp.foot.y, head.z - 1};
    Vec3 out = vec3_unit((Vec3){head.x - top.x, head.y - top.y, 0});
    Vec3 elbow = raised(vec3_step(top, out, 1.2), 0.8);
    double lux = street_lamps_lux(stage, 0, 0) / 2;
    add_bar(furniture, (Bar){raised(lamp.foot, -2 * BURIED_M), top, 0.17, lux, &GALVANISED});
    add_bar(furniture, (Bar){top, elbow, 0.09, lux, &GALVANISED});
    add_bar(furniture, (Bar){elbow, head, 0.09, lux / 2, &GALVANISED});
    add_bar(furniture, (Bar){vec3_step(head, out, -0.4), vec3_step(head, out, 0.4), 0.16, lux / 2,
                             &GALVANISED});
    if (street_lamps_are_lit(stage))
        add_bar(furniture, (Bar){vec3_step(lamp.light.at, out, -0.28),
                                 vec3_step(lamp.light.at, out, 0.28), 0.1, 0, &LIT_LENS});
}

// The middle of a pole's crossarm, and the way that it points. Poles stand across the road.
static Pose crossarm_at(const Road *road, double s_m) {
    RoadPoint point = road_point_at(road, s_m);
    double outward = -roadside_own_side(&point);
    Vec3 out = {-outward * sin(point.heading_rad), outward * cos(point.heading_rad), 0};
    Vec3 edge = road_surface_at(&point, outward > 0 ? point.left_edge_m : point.right_edge_m);
    return (Pose){.at = raised(vec3_step(edge, out, POLE_SETBACK_M), POLE_HEIGHT_M - 1.4),
                  .right = out};
}

static void add_wire(Furniture *furniture, Vec3 from, Vec3 to) {
    enum { PIECES = 8 };
    Vec3 last = from;
    for (int i = 1; i <= PIECES; i++) {
        double share = (double)i / PIECES;
        Vec3 next =
            raised(vec3_step(from, vec3_sub(to, from), share), -4 * SAG_M * share * (1 - share));
        add_bar(furniture, (Bar){last, next, 0.022, 0, &WIRE});
        last = next;
    }
}

static void add_power_span(Furniture *furniture, const Road *road, double s_m, double span_m) {
    Pose arm = crossarm_at(road, s_m), next = crossarm_at(road, s_m + span_m);
    add_bar(furniture,
            (Bar){raised(arm.at, -POLE_HEIGHT_M), raised(arm.at, 0.5), 0.24, 0, &TIMBER});
    add_bar(furniture, (Bar){vec3_step(arm.at, arm.right, -1.15),
                             vec3_step(arm.at, arm.right, 1.15), 0.11, 0, &TIMBER});
    for (int side = -1; side <= 1; side += 2) {
        Vec3 pin = vec3_step(arm.at, arm.right, side), top = raised(pin, 0.25);
        add_bar(furniture, (Bar){pin, top, 0.08, 0, &GALVANISED});
        add_wire(furniture, top, raised(vec3_step(next.at, next.right, side), 0.25));
    }
}

// The numbers of the things at this spacing that the site's road has, from the far end back.
static void number_things(const Site *site, double spacing_m, long *last, long *first) {
    const TerrainDef *drive = &site->def.terrain;
    *last = (long)floor((drive->to_m + TERRAIN_ROAD_REACH_M) / spacing_m);
    *first = (long)ceil((drive->from_m - TERRAIN_ROAD_REACH_M) / spacing_m);
    long once_round = lround(road_length_m(drive->road) / spacing_m);
    if (road_is_loop(drive->road) && *last - *first >= once_round) *first = *last - once_round + 1;
}

static bool is_built(const Site *site, long number, double spacing_m) {
    return !terrain_leaves_out(site->terrain, (double)number * spacing_m);
}

void furniture_prepare(Furniture *furniture, const Site *site, const Stage *stage) {
    long last = 0, first = 0;
    furniture->count = 0;
    if (site->def.detail >= POWER_LINE_FROM_DETAIL) {
        double span_m = roadside_spacing_m(stage->road, SPAN_M);
        number_things(site, span_m, &last, &first);
        for (long number = last; number >= first; number--)
            if (is_built(site, number, span_m) && is_built(site, number + 1, span_m))
                add_power_span(furniture, stage->road, (double)number * span_m, span_m);
    }
    if (stage->params.street_lamps) {
        double spacing_m = street_lamps_spacing_m(stage->road);
        number_things(site, spacing_m, &last, &first);
        for (long number = last; number >= first; number--)
            if (is_built(site, number, spacing_m)) add_street_lamp(furniture, stage, number);
    }
    if (site->def.detail > 0) {
        double spacing_m = roadside_spacing_m(stage->road, POST_SPACING_M / site->def.detail);
        number_things(site, spacing_m, &last, &first);
        for (long number = last; number >= first; number--)
            if (is_built(site, number, spacing_m))
                add_marker_posts(furniture, stage, (double)number * spacing_m);
    }
}

void furniture_release(Furniture *furniture) {
    free(furniture->bars);
    *furniture = (Furniture){0};
}
