#include "world/motion/drive.h"

#include <assert.h>
#include <string.h>

#include "base/maths.h"
#include "base/memory.h"

enum { STEPS_PER_ROW = 4 };
static const double CAR_WIDTH_M = 1.8;
// With its middle this far past the painted edge, the whole car is off the road.
static const double OFF_ROAD_M = CAR_WIDTH_M / 2;
// A car that has turned square to the lane is on its way off the road, however wide that is.
static const double ACROSS_RAD = M_PI / 2;

static double row_time_s(const Drive *drive, size_t row) {
    return (double)(drive->first_tick + (long)row) / DRIVE_ROWS_PER_S;
}

static RoadPoint road_point_after(const DriveDef *def, double travel_m) {
    return road_point_at(def->road, road_advance(def->road, def->start_m, travel_m));
}

// The road counts to the left and from its reference line, and the car to the right in its lane.
static CarSetting setting_on(const DriveDef *def, const RoadPoint *point) {
    CarSetting setting = def->setting;
    setting.grade = point->grade;
    setting.curvature_per_m =
        -point->curvature_per_m / fmax(1 - point->curvature_per_m * point->lane_middle_m, 0.1);
    return setting;
}

CarSetting drive_setting_at(const DriveDef *def, double travel_m) {
    RoadPoint point = road_point_after(def, travel_m);
    return setting_on(def, &point);
}

static const DriveRow *add_row(Drive *drive, DriveState *state) {
    assert(state->row_count < drive->row_capacity);
    const MotionScript *script = &drive->def.script;
    TrajectoryPoint scripted = script_at(script, row_time_s(drive, state->row_count));
    DriveRow *row = &drive->rows[state->row_count++];
    *row = (DriveRow){
        .travel_m = state->car.travel_m,
        .speed_mps = (float)state->car.speed_mps,
        .plow_speed_mps = script->has_plow ? (float)scripted.plow_mps : NAN,
        .gap_m =
            script->has_plow ? (float)(scripted.gap_m + scripted.own_m - state->car.travel_m) : NAN,
        .throttle = (float)state->controls.throttle,
        .brake = (float)state->controls.brake,
        .steer = (float)state->controls.steer,
        .lane_offset_m = (float)state->car.offset_m,
        .heading_rad = (float)state->car.heading_rad,
    };
    return row;
}

void drive_define(Drive *drive, const DriveDef *def) {
    drive->def = *def;
    bool begins = drive->settled.row_count <= 1;
    if (begins) drive->first_tick = (long)ceil(def->script.start_s * DRIVE_ROWS_PER_S);
    long last_tick = (long)floor(def->script.end_s * DRIVE_ROWS_PER_S);
    RESERVE(drive->rows, drive->row_capacity, (size_t)(last_tick - drive->first_tick) + 1);
    if (begins) {
        // The system gives memory as it is first written to, which should not be during the trial.
        memset(drive->rows, 0, drive->row_capacity * sizeof *drive->rows);
        TrajectoryPoint first = script_at(&def->script, row_time_s(drive, 0));
        drive->settled = (DriveState){.car = {first.own_m, .speed_mps = first.own_mps},
                                      .controls.holds_speed = true};
        add_row(drive, &drive->settled);
    }
    drive->forecast = drive->settled;
}

void drive_release(Drive *drive) {
    free(drive->rows);
    free(drive->changes);
    *drive = (Drive){0};
}

void drive_control(Drive *drive, double time_s, CarControls controls) {
    if (drive->settled.fate != DRIVE_GOING) return;
    if (drive->change_count) time_s = fmax(time_s, drive->changes[drive->change_count - 1].time_s);
    RESERVE(drive->changes, drive->change_capacity, drive->change_count + 1);
    drive->changes[drive->change_count++] = (ControlChange){time_s, controls};
    drive->forecast = drive->settled;
}

static void step(const Drive *drive, DriveState *state, const CarSetting *setting, double from_s,
                 double to_s) {
    for (; state->changes_used < drive->change_count; state->changes_used++) {
        const ControlChange *change = &drive->changes[state->changes_used];
        if (change->time_s > to_s) break;
        double at_s = fmax(change->time_s, from_s);
        car_step(&state->car, &state->controls, setting, at_s - from_s);
        state->controls = change->controls;
        from_s = at_s;
    }
    car_step(&state->car, &state->controls, setting, to_s - from_s);
}

static void meet_fate(const Drive *drive, DriveState *state, const RoadPoint *point,
                      const DriveRow *row) {
    double left_m = point->lane_middle_m - row->lane_offset_m;
    if (row->gap_m <= COLLISION_GAP_M) {
        bool beside = fabsf(row->lane_offset_m) > (CAR_WIDTH_M + drive->def.plow_width_m) / 2;
        state->fate = beside ? DRIVE_PASSED : DRIVE_COLLIDED;
        // They touched this share of the way from the row before.
        const DriveRow *before = row - 1;
        double share =
            clamp((before->gap_m - COLLISION_GAP_M) / fmax(before->gap_m - row->gap_m, 1e-9), 0, 1);
        state->impact_mps = lerp(before->speed_mps - before->plow_speed_mps,
                                 row->speed_mps - row->plow_speed_mps, share);
    } else if (left_m > point->left_edge_m + OFF_ROAD_M ||
               left_m < point->right_edge_m - OFF_ROAD_M || fabsf(row->heading_rad) > ACROSS_RAD) {
        state->fate = DRIVE_LEFT_ROAD;
    }
}

static void run(Drive *drive, DriveState *state, double until_s) {
    until_s = fmin(until_s, drive->def.script.end_s);
    while (state->fate == DRIVE_GOING && state->row_count < drive->row_capacity &&
           row_time_s(drive, state->row_count) <= until_s) {
        double from_s = row_time_s(drive, state->row_count - 1),
               to_s = row_time_s(drive, state->row_count);
        // The middle of the way to the next row stands for all of it.
        RoadPoint point = road_point_after(
            &drive->def, state->car.travel_m + state->car.speed_mps * (to_s - from_s) / 2);
        CarSetting setting = setting_on(&drive->def, &point);
        for (int i = 0; i < STEPS_PER_ROW; i++)
            step(drive, state, &setting, lerp(from_s, to_s, (double)i / STEPS_PER_ROW),
                 lerp(from_s, to_s, (i + 1.0) / STEPS_PER_ROW));
        meet_fate(drive, state, &point, add_row(drive, state));
    }
}

void drive_settle(Drive *drive, double until_s) {
    DriveState *settled = &drive->settled, *forecast = &drive->forecast;
    run(drive, settled, until_s);
    if (forecast->row_count <= settled->row_count) *forecast = *settled;
    size_t used = settled->changes_used;
    if (!used) return;
    assert(forecast->changes_used >= used);
    drive->change_count -= used;
    memmove(drive->changes, drive->changes + used, drive->change_count * sizeof *drive->changes);
    settled->changes_used = 0;
    forecast->changes_used -= used;
}

void drive_forecast(Drive *drive, double until_s) {
    run(drive, &drive->forecast, until_s);
}

Trajectory drive_trajectory(const Drive *drive) {
    return trajectory_driven(&drive->def.script, drive->first_tick, drive->rows,
                             drive->forecast.row_count);
}
