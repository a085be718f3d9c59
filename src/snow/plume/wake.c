#include "snow/plume/wake.h"

// The paths are shaped by eye, to look like a plow's cloud. They set only where the snow is: how
// much of the vehicle it hides is solved for in plume.c, whatever the numbers here.
#include <assert.h>

#include "base/maths.h"
#include "snow/flurry.h"

// The wake drags its air along at this share of the vehicle's speed, and lets go of it with this
// time constant.
static const double DRAGGED_SHARE = 0.88, DRAG_S = 0.7;
// Each side sheds a billow this often.
static const double BILLOWS_PER_S = 7;
// The path runs from past the blade to further back than any parcel gets: 60 m/s for its life.
static const double PATH_FIRST_M = -20, PATH_STEP_M = 10;
// The least keeps a cloud from piling up on a slow vehicle, or in a tail wind.
static const double SLOWEST_AIR_MPS = 3, FASTEST_AIR_MPS = 60;
// The wind is felt at these places, from the rear face back, at about half the cloud's height.
enum { WIND_PLACES = 5, PATH_AT_REAR_FACE = 2 };
static const double WIND_STEP_M = 4, WIND_HEIGHT_M = 1.5;
// Of the snow, the blade casts this share, and the wake lifts the rest.
static const double CAST_SHARE = 0.3;
// At this speed the blade's wave leaves at up to 11 m/s outward and 9 m/s upward.
static const double CAST_USUAL_MPS = 20, CAST_OUT_MPS = 11, CAST_SINK_MPS = 2;
// How long thrown snow and water keep their own speed.
static const double CAST_DRAG_S = 0.45, SPRAY_DRAG_S = 0.5;
// A parcel fades in over this time, and out over the last seven tenths of its life.
static const double FADE_IN_S = 0.12;

Wake wake_at(const AirFlow *flow, const Scene *scene) {
    const Params *params = &scene->stage->params;
    const Trajectory *trajectory = &scene->stage->trajectory;
    const Road *road = scene->stage->road;
    RoadPoint point = road_point_at(road, scene->vehicle_s_m);
    bool is_snow = params->plume > 0 && (params->snow_mm_h > 0 || params->rain_mm_h == 0);
    Wake wake = {.scene = scene,
                 .vehicle = scene->stage->vehicle,
                 .speed_mps = trajectory_first_plow_mps(trajectory),
                 .verge = point.lane_middle_m > point.centre_line_m ? -1 : 1,
                 .is_spray = params->plume == 0,
                 .has_blade = is_snow};
    for (int i = 0; i < WAKE_PATH_POINTS; i++)
        wake.path[i] = road_lane_pose_at(
            road, road_advance(road, scene->vehicle_s_m, -(PATH_FIRST_M + i * PATH_STEP_M)));
    // The mean over the last second, which is about what the snow in the air has felt.
    double time_s = scene->time_s;
    if (params->plume_reacts)
        wake.speed_mps =
            trajectory_at(trajectory, time_s).plow_m - trajectory_at(trajectory, time_s - 1).plow_m;
    Vec3 outside = vec3_sub(wind_run_m(&flow->wind, time_s), wind_run_m(&flow->wind, time_s - 1));
    Vec3 wind = {0};
    const Pose *rear = &wake.path[PATH_AT_REAR_FACE];
    assert(PATH_FIRST_M + PATH_AT_REAR_FACE * PATH_STEP_M == 0);
    for (int i = 0; i < WIND_PLACES; i++) {
        Vec3 at = vec3_add(vec3_step(rear->at, rear->forward, -WIND_STEP_M * i),
                           (Vec3){0, 0, WIND_HEIGHT_M});
        wind = vec3_step(wind, air_flow_at(flow, at, outside), 1.0 / WIND_PLACES);
    }
    wake.behind_mps = clamp(wake.speed_mps - vec3_dot(wind, scene->vehicle.forward),
                            SLOWEST_AIR_MPS, FASTEST_AIR_MPS);
    wake.right_mps = vec3_dot(wind, scene->vehicle.right);
    return wake;
}

Vec3 wake_to_world(const Wake *wake, Vec3 local) {
    double place = (local.y - PATH_FIRST_M) / PATH_STEP_M;
    int before = (int)clamp(place, 0, WAKE_PATH_POINTS - 2);
    Vec3 offset = {local.x, 0, local.z};
    Vec3 from = pose_to_world(&wake->path[before], offset);
    return vec3_step(from, vec3_sub(pose_to_world(&wake->path[before + 1], offset), from),
                     place - before);
}

// How far a thing of unit speed gets before drag stops it.
static double coasted(double age_s, double drag_s) {
    return drag_s * (1 - exp(-age_s / drag_s));
}

// For how long, in effect, the free air has carried it.
static double slipped_s(double age_s) {
    return age_s - DRAGGED_SHARE * coasted(age_s, DRAG_S);
}

// Two vortices trail the rear corners. They shed billows, which rise, swell and roll outward.
static Parcel lifted(const Wake *wake, uint32_t key, double born_s, double age_s) {
    double side = flurry_draw(&key) < 0.5 ? -1 : 1;
    int64_t number = (int64_t)floor(born_s * BILLOWS_PER_S + side / 4);
    uint32_t billow =
        flurry_key(flurry_key(wake->scene->stage->seed, side < 0 ? 'L' : 'M'), number);
    // The golden ratio spreads successive billows evenly from the road to the roof.
    double turns = 0.618034 * (double)number + side / 4 + 0.2 * flurry_draw(&billow);
    double high = turns - floor(turns), aside = flurry_draw(&billow);
    // A billow starts at about 0.6 m, swells at 0.9 m/s, and turns at 3 to 5 rad/s.
    double size_m = (0.75 + 0.5 * flurry_draw(&billow)) * (0.6 + 0.9 * age_s);
    double turn = 2 * M_PI * flurry_draw(&key) + age_s * (3 + 2 * flurry_draw(&billow));
    double roll_m = size_m * sqrt(flurry_draw(&key));
    // It rises to a tenth above where it began, in a quarter of a second.
    double top_m = wake->vehicle->body_height_m * high * (0.95 + 0.6 * coasted(age_s, 0.25));
    return (Parcel){
        .at = {side * (aside * wake->vehicle->body_width_m * (0.6 + 0.6 * age_s) -
                       roll_m * cos(turn)) +
                   wake->right_mps * slipped_s(age_s),
               0.3 + wake->behind_mps * slipped_s(age_s), 0.2 + fabs(top_m + roll_m * sin(turn))},
        .radius_m = size_m * (0.8 + 0.5 * flurry_draw(&key)),
        .turn_rad = -side * 0.5 * turn,
        .weight = 0.4 + 1.2 * flurry_draw(&billow),
        // A billow shades its own underside.
        .brightness = 1 + 0.2 * roll_m / size_m * sin(turn),
    };
}

// The tyres fling water out to both sides, low down.
static Parcel sprayed(const Wake *wake, uint32_t key, double age_s) {
    double side = flurry_draw(&key) < 0.5 ? -1 : 1, flight_s = coasted(age_s, SPRAY_DRAG_S);
    double out_m = 0.2 + (1 + 3 * flurry_draw(&key)) * flight_s;
    return (Parcel){
        .at = {side * (wake->vehicle->body_width_m / 2 + out_m) +
                   0.3 * wake->right_mps * slipped_s(age_s),
               -1 + wake->behind_mps * slipped_s(age_s), 0.2 + 1.6 * flurry_draw(&key) * flight_s},
        .radius_m = (0.7 + 0.5 * flurry_draw(&key)) * (0.45 + 0.5 * age_s),
        .turn_rad = 2 * M_PI * flurry_draw(&key) - side * 2 * age_s,
        .weight = 0.4 + 1.2 * flurry_draw(&key),
        .brightness = 1,
    };
}

// The blade throws a wave toward the verge, which falls back as the vehicle leaves it behind.
static Parcel cast(const Wake *wake, uint32_t key, double age_s) {
    const Vehicle *vehicle = wake->vehicle;
    double vigour =
        (0.3 + 0.7 * flurry_draw(&key)) * clamp(wake->speed_mps / CAST_USUAL_MPS, 0.2, 1.4);
    double flight_s = coasted(age_s, CAST_DRAG_S), slip_s = age_s - 0.6 * flight_s;
    double up_m =
        0.4 + (3 + 6 * flurry_draw(&key)) * vigour * flight_s - CAST_SINK_MPS * (age_s - flight_s);
    return (Parcel){
        .at = {wake->verge * (0.85 * vehicle->high.x + CAST_OUT_MPS * vigour * flight_s) +
                   0.25 * wake->right_mps * (age_s - flight_s),
               1 - vehicle->high.y + wake->behind_mps * slip_s, fmax(up_m, 0.25)},
        .radius_m = (0.7 + 0.5 * flurry_draw(&key)) * (0.55 + 1.2 * age_s),
        .turn_rad = 2 * M_PI * flurry_draw(&key) - wake->verge * 2 * age_s,
        .weight = 3.5 * smoothstep(WAKE_LIFE_S, 0.2, age_s),
        .brightness = 0.85 + 0.3 * flurry_draw(&key),
    };
}

Parcel wake_parcel(const Wake *wake, uint32_t key, double born_s, double age_s) {
    assert(age_s > -1e-9); // nothing is asked of a parcel before it is let go
    bool is_cast = flurry_draw(&key) < CAST_SHARE && wake->has_blade;
    Parcel parcel = is_cast          ? cast(wake, key, age_s)
                    : wake->is_spray ? sprayed(wake, key, age_s)
                                     : lifted(wake, key, born_s, age_s);
    parcel.weight *=
        smoothstep(0, FADE_IN_S, age_s) * smoothstep(WAKE_LIFE_S, 0.3 * WAKE_LIFE_S, age_s);
    // Away from the vehicle's shade, snow is whiter. Like its shadow, that fades with its contrast,
    // or the cloud would outline a faint vehicle and spill light onto its edges.
    double whiter = 0.4 * smoothstep(0, 0.6, wake->scene->stage->params.contrast);
    double clear_m = fmax(fabs(parcel.at.x) - wake->vehicle->body_width_m / 2,
                          parcel.at.z - wake->vehicle->body_height_m);
    if (wake->has_blade)
        parcel.brightness *= 1 + whiter * smoothstep(0.7, 1.5, clear_m / parcel.radius_m);
    return parcel;
}
