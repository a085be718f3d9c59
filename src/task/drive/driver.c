#include "task/drive/driver.h"

#include "base/maths.h"
#include "task/drive/state.h"
#include "world/vehicle/contrast.h"

static const double GLANCE_S = 0.1;
// All of these are set by eye, so that it follows in clear air and sometimes crashes in fog.
static const double SPEED_GAIN_PER_S = 0.5, GAP_GAIN_PER_S2 = 0.02, MOST_GAP_ERROR_M = 25;
static const double THROTTLE_NOISE_MPS2 = 0.15;
static const double EVIDENCE_LEAK_PER_S = 0.25;
static const double STOPS_SHORT_M = 4, BRAKE_MARGIN = 1.2;
static const double LANE_RAD_S = 0.6, LANE_DAMPING = 0.9, WANDER_MPS2 = 0.08, WANDER_S = 2;
static const double PROBE_RT_S = 0.45, PROBE_RT_SPREAD = 0.25; // a log-normal's median and SD

// What the driver acts on: the drive as it was a reaction time ago.
typedef struct {
    double time_s, delay_s;
    const DriveRow *row;
    double plow_accel_mps2;
    double clarity; // 0 when the plow cannot be seen, and toward 1 at high contrast
} Percept;

// It reads only settled rows, so it drives the same with a screen as without.
static Percept perceive(const Actor *actor, const Showing *showing, double now_s) {
    const Drive *drive = &((const Driving *)showing->state)->drive;
    double delay_s = fmax(actor->observer->delay_s, SETTLING_S + 2 * GLANCE_S);
    double row = floor((now_s - delay_s) * DRIVE_ROWS_PER_S) - (double)drive->first_tick;
    size_t at = (size_t)clamp(row, 0, (double)drive->settled.row_count - 1);
    Percept percept = {telemetry_time_s(&showing->record.telemetry, at), delay_s,
                       .row = &drive->rows[at]};
    if (!drive->def.script.has_plow) return percept;
    double contrast = fabs(contrast_at_eye(showing->stages, percept.time_s));
    percept.clarity = contrast / fmax(contrast + actor->observer->half_contrast, 1e-9);
    if (at > 0)
        percept.plow_accel_mps2 =
            (percept.row->plow_speed_mps - percept.row[-1].plow_speed_mps) * DRIVE_ROWS_PER_S;
    return percept;
}

static void weigh_looming(Driver *driver, const Actor *actor, const Stage *stage,
                          const Percept *seen) {
    TrajectoryPoint point = trajectory_at(&stage->trajectory, seen->time_s);
    double looming = trajectory_looming_rad_s(&point, stage->vehicle->body_width_m);
    double rate =
        actor->observer->gain * seen->clarity * looming - EVIDENCE_LEAK_PER_S * driver->evidence;
    double noise = actor->observer->noise * sqrt(GLANCE_S) * random_normal(actor->noise);
    driver->evidence = clamp(driver->evidence + rate * GLANCE_S + noise, 0, 1);
    // It stays on the brake behind a plow that is still slowing, or stands.
    bool over = point.gap_rate_mps >= 0 && seen->plow_accel_mps2 >= 0 && point.plow_mps > 0;
    if (driver->alarmed && over) driver->evidence = 0;
    driver->alarmed = driver->evidence == 1 || (driver->alarmed && !over);
}

// The steady slowing that just matches the plow's speed, or stops behind it, in the room there is.
static double needed_braking_mps2(const Percept *seen) {
    const DriveRow *row = seen->row;
    double closing_mps = fmax(row->speed_mps - row->plow_speed_mps, 0);
    double room_m =
        fmax(row->gap_m - COLLISION_GAP_M - STOPS_SHORT_M - closing_mps * seen->delay_s, 0.1);
    double to_match = closing_mps * closing_mps / (2 * room_m);
    if (seen->plow_accel_mps2 >= 0) return to_match;
    double plow_runs_m = row->plow_speed_mps * row->plow_speed_mps / (-2 * seen->plow_accel_mps2);
    double to_stop = row->speed_mps * row->speed_mps / (2 * (room_m + plow_runs_m));
    bool stops_first = row->plow_speed_mps / -seen->plow_accel_mps2 * closing_mps < 2 * room_m;
    return stops_first ? to_stop : to_match - seen->plow_accel_mps2;
}

// The less it sees of the plow, the more it keeps to the speed at which it began.
static double following_mps2(const MotionScript *script, const Percept *seen) {
    const DriveRow *row = seen->row;
    double alone = SPEED_GAIN_PER_S * (script->own_mps - row->speed_mps);
    if (!script->has_plow) return alone;
    double behind = SPEED_GAIN_PER_S * (row->plow_speed_mps - row->speed_mps) +
                    GAP_GAIN_PER_S2 * fmin(row->gap_m - script->gap_m, MOST_GAP_ERROR_M);
    return lerp(alone, behind, sqrt(seen->clarity));
}

// Acceleration is a straight line in each pedal.
static double pedal_for(double wanted_mps2, double speed_mps, CarControls full,
                        const CarSetting *setting) {
    double coasting = car_acceleration_mps2(speed_mps, &(CarControls){0}, setting);
    return clamp((wanted_mps2 - coasting) /
                     (car_acceleration_mps2(speed_mps, &full, setting) - coasting),
                 0, 1);
}

// A damped spring toward the lane's middle, on top of the bend that it is in by now.
static double steering(Driver *driver, const Actor *actor, const Percept *seen,
                       const CarSetting *setting) {
    const DriveRow *row = seen->row;
    double kept = exp(-GLANCE_S / WANDER_S), speed_mps = fmax(row->speed_mps, 5);
    driver->wander = kept * driver->wander + sqrt(1 - kept * kept) * random_normal(actor->noise);
    double sideways_mps2 = WANDER_MPS2 * driver->wander -
                           LANE_RAD_S * LANE_RAD_S * row->lane_offset_m -
                           2 * LANE_DAMPING * LANE_RAD_S * speed_mps * row->heading_rad;
    double wanted_per_m = setting->curvature_per_m + sideways_mps2 / (speed_mps * speed_mps);
    const double LITTLE = 0.01; // of the wheel's travel, where it is far from full lock
    double per_m =
        car_steady_curvature_per_m(row->speed_mps, &(CarControls){.steer = LITTLE}, setting) /
        LITTLE;
    return clamp(wanted_per_m / per_m, LITTLE - 1, 1 - LITTLE);
}

static void decide(Driver *driver, const Actor *actor, const Showing *showing, double now_s) {
    const DriveDef *def = &((const Driving *)showing->state)->drive.def;
    Percept seen = perceive(actor, showing, now_s);
    double speed_mps = seen.row->speed_mps;
    CarSetting setting =
        drive_setting_at(def, seen.row->travel_m + speed_mps * (now_s - seen.time_s));
    if (def->script.has_plow) weigh_looming(driver, actor, showing->stages, &seen);
    double wanted_mps2 =
        following_mps2(&def->script, &seen) + THROTTLE_NOISE_MPS2 * random_normal(actor->noise);
    if (driver->alarmed)
        wanted_mps2 = fmin(wanted_mps2, -BRAKE_MARGIN * needed_braking_mps2(&seen));
    double throttle = pedal_for(wanted_mps2, speed_mps, (CarControls){.throttle = 1}, &setting);
    double brake = pedal_for(wanted_mps2, speed_mps, (CarControls){.brake = 1}, &setting);
    // It keeps a foot on the throttle until it is alarmed.
    driver->wanted[ROLE_THROTTLE] = driver->alarmed ? 0 : fmax(throttle, 2 * PEDAL_TOUCHED);
    driver->wanted[ROLE_BRAKE] = driver->alarmed ? brake : 0;
    double steer = setting.steers ? steering(driver, actor, &seen, &setting) : 0;
    driver->wanted[ROLE_LEFT] = fmax(-steer, 0);
    driver->wanted[ROLE_RIGHT] = fmax(steer, 0);
    driver->next_role = 0;
    driver->glances++;
}

Action driver_next_action(Actor *actor, const Showing *showing) {
    Driving *driving = showing->state;
    Driver *driver = &driving->driver;
    double first_s = -timeline_lead_s(&showing->timeline);
    // The throttle is set at every glance, which keeps time passing. The rest are when they change.
    while (driver->glances && driver->next_role > ROLE_THROTTLE && driver->next_role < ROLE_PROBE &&
           driver->wanted[driver->next_role] == driving->levels[driver->next_role])
        driver->next_role++;
    if (!driver->glances || driver->next_role == ROLE_PROBE)
        decide(driver, actor, showing, first_s + (double)driver->glances * GLANCE_S);
    double glance_s = first_s + (double)(driver->glances - 1) * GLANCE_S;

    const Probes *probes = &driving->probes;
    if (driver->probes_seen < probes->count && probes->due_s[driver->probes_seen] <= glance_s)
        driver->press_s =
            probes->due_s[driver->probes_seen++] + GLANCE_S +
            (PROBE_RT_S - GLANCE_S) * exp(PROBE_RT_SPREAD * random_normal(actor->noise));
    if (driver->probes_seen && driver->press_s <= glance_s) {
        Action press = {ACTION_PRESS, driver->press_s, ROLE_PROBE, .level = 1};
        driver->press_s = NAN;
        return press;
    }
    size_t role = driver->next_role++;
    return (Action){ACTION_LEVEL, glance_s, role, .level = driver->wanted[role]};
}
