#include "world/road/start_sight.h"

#include "base/maths.h"
#include "world/motion/point.h"

// The sideways acceleration, in g, at which a loaded truck comes near to tipping or sliding.
#define SIDE_FRICTION_LIMIT 0.3

// What must show: two points of the plow's rear face, this near to straight ahead.
typedef struct {
    double height_m, aside_m, bearing_deg, pitch_deg;
} SightRule;

static const SightRule IN_FULL = {0.25, 1.25, START_BEARING_LIMIT_DEG, 6};
// Its middle, within a picture that is 40 degrees wide.
static const SightRule MOSTLY = {1.7, 0, 20, 11.5};

enum { GAPS_TRIED = 3, POINTS_PER_SIGHT_LINE = 12, MOST_BEND_POINTS = 200 };

const char *sight_fault_text(SightFault fault) {
    static const char *const texts[SIGHT_FAULT_COUNT] = {
        [SIGHT_CLEAR] = "the plow is in sight",
        [SIGHT_ROAD_ENDS] = "the plow runs out of road",
        [SIGHT_OVER_LIMIT] = "the road bends more than curvature_limit_per_m",
        [SIGHT_TOO_FAST] = "a bend is too tight for a truck at that speed",
        [SIGHT_OFF_CENTRE] = "the plow swings to the edge of the view",
        [SIGHT_BEND] = "the inside of a bend hides the plow",
        [SIGHT_CREST] = "a crest hides the plow",
    };
    return texts[fault];
}

static SightFault bend_fault(const Road *road, const StartNeeds *needs, double from_m,
                             double to_m) {
    double speed_mps = needs->speed_mph * MPS_PER_MPH;
    int steps = (int)clamp(ceil((to_m - from_m) / 3), 1, MOST_BEND_POINTS);
    for (int i = 0; i <= steps; i++) {
        RoadPoint point = road_point_at(road, lerp(from_m, to_m, (double)i / steps));
        double curvature = fabs(point.curvature_per_m);
        if (curvature > needs->curvature_limit_per_m) return SIGHT_OVER_LIMIT;
        double inward_bank = fmax(point.curvature_per_m > 0 ? -point.bank_rad : point.bank_rad, 0);
        if (speed_mps * speed_mps * curvature / GRAVITY_MPS2 > SIDE_FRICTION_LIMIT + inward_bank)
            return SIGHT_TOO_FAST;
    }
    return SIGHT_CLEAR;
}

// Tests the line from the eye to a target where it crosses the road's section at `point`.
static SightFault section_fault(const RoadPoint *point, Vec3 along, Vec3 eye, Vec3 target) {
    Vec3 line = vec3_sub(target, eye);
    double forward_m = vec3_dot(line, along);
    if (forward_m <= 0) return SIGHT_BEND;
    double share = clamp(vec3_dot(vec3_sub(point->at, eye), along) / forward_m, 0, 1);
    Vec3 offset = vec3_sub(vec3_step(eye, line, share), point->at);
    double left_m = vec3_cross(along, offset).z / cos(point->bank_rad);
    double on_road_m = clamp(left_m, point->right_edge_m, point->left_edge_m);
    double beyond_m = fabs(left_m - on_road_m);
    double height_m = offset.z - on_road_m * sin(point->bank_rad);
    if (beyond_m > START_CLEAR_ZONE_M) return SIGHT_BEND;
    if (height_m < 0) return SIGHT_CREST;
    return height_m < START_BANK_HEIGHT_M * smoothstep(0.5, 2, beyond_m) ? SIGHT_BEND : SIGHT_CLEAR;
}

static SightFault gap_fault(const SightRule *rule, const Road *road, const Pose *eye,
                            double eye_s_m, double height_m, double gap_m) {
    double plow_s_m = road_advance(road, eye_s_m, gap_m);
    Pose plow = road_lane_pose_at(road, plow_s_m);
    Vec3 seen = pose_to_local(eye, pose_to_world(&plow, (Vec3){0, 0, height_m}));
    if (fabs(seen.x) > seen.y * tan(radians(rule->bearing_deg)) ||
        fabs(seen.z) > seen.y * tan(radians(rule->pitch_deg)))
        return SIGHT_OFF_CENTRE;
    Vec3 corners[] = {pose_to_world(&plow, (Vec3){-rule->aside_m, 0, rule->height_m}),
                      pose_to_world(&plow, (Vec3){rule->aside_m, 0, rule->height_m})};
    int steps = POINTS_PER_SIGHT_LINE + (int)(gap_m / 25);
    for (int i = 1; i < steps; i++) {
        RoadPoint point = road_point_at(road, lerp(eye_s_m, plow_s_m, (double)i / steps));
        Vec3 along = {cos(point.heading_rad), sin(point.heading_rad), 0};
        for (int side = 0; side < 2; side++) {
            SightFault fault = section_fault(&point, along, eye->at, corners[side]);
            if (fault != SIGHT_CLEAR) return fault;
        }
    }
    return SIGHT_CLEAR;
}

static Pose eye_at(const Road *road, double s_m, double height_m) {
    Pose eye = road_lane_pose_at(road, s_m);
    eye.at = vec3_step(eye.at, eye.up, height_m);
    return eye;
}

bool sight_is_blocked(const Road *road, double eye_s_m, double eye_height_m, double gap_m) {
    Pose eye = eye_at(road, eye_s_m, eye_height_m);
    return gap_fault(&MOSTLY, road, &eye, eye_s_m, eye_height_m, fmax(gap_m, COLLISION_GAP_M)) !=
           SIGHT_CLEAR;
}

SightFault sight_fault_at(const Road *road, const StartNeeds *needs, double eye_s_m) {
    double front_m = road_advance(road, eye_s_m, needs->gap_high_m + SIGHT_VEHICLE_LENGTH_M);
    if (!road_is_loop(road) && front_m > road_length_m(road)) return SIGHT_ROAD_ENDS;
    SightFault fault = bend_fault(road, needs, eye_s_m, front_m);
    if (needs->sight == SIGHT_NOT_NEEDED) return fault;
    Pose eye = eye_at(road, eye_s_m, needs->eye_height_m);
    for (int i = 0; i < GAPS_TRIED && fault == SIGHT_CLEAR; i++) {
        double gap_m = lerp(needs->gap_high_m, needs->gap_low_m, (double)i / GAPS_TRIED);
        fault = gap_fault(&IN_FULL, road, &eye, eye_s_m, needs->eye_height_m, fmax(gap_m, 1));
    }
    return fault;
}
