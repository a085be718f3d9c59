#include "task/drive/drive.h"

#include "base/maths.h"
#include "task/change.h"
#include "task/drive/driver.h"
#include "task/drive/measures.h"
#include "task/drive/state.h"
#include "task/drive/traps.h"

// Further than any frame is drawn ahead of the latest event. Past it the car just keeps its speed.
static const double FORECAST_S = 0.1;
// By eye: when a drive ends early the picture holds still, and fades for this long.
static const double FADE_S = 0.8;
// A gamepad's stick can still hold the lane, and a small wheel feels nearly true.
static const double DEFAULT_WHEEL_DEG = 90;

static bool settle(Protocol *protocol, Error *error) {
    TaskOptions *task = &protocol->task;
    if (task->wheel_deg > 0 && !task->steering)
        return JSON_FAIL(error, task_option_place(task, "wheel_deg"),
                         "wheel_deg changes nothing while the car keeps its own lane. Add "
                         "\"steering\": true, or remove it.");
    if (task->wheel_deg == 0) task->wheel_deg = DEFAULT_WHEEL_DEG;
    if (task_option_place(task, "speedometer") == task->source) task->speedometer = true;
    return true;
}

static const char *instruct(Protocol *protocol, const char *usual) {
    const TaskOptions *task = &protocol->task;
    return arena_printf(
        &protocol->arena, "%s%s%s", usual,
        task->steering ? "\n\nSteer with {left} and {right}, and keep to your lane."
                       : "\n\nThe car steers itself.",
        task->probe ? "\n\nNow and then a small red square appears. Press {probe} as soon as you "
                      "see it. Driving safely comes first."
                    : "");
}

static int right_answer(const Params *params) {
    return direction_of(params) == DIRECTION_NONE && !waves_of(params->speed_waves).count
               ? ANSWER_CATCH
               : 1;
}

static double typical_rt_s(const Params *params) {
    (void)params;
    return INFINITY;
}

static void begin(Showing *showing) {
    Driving *driving = showing->state;
    driving->controls = (CarControls){.steers_by_key = true, .holds_speed = true};
    driving->unshown_s = NAN;
}

// Hands the settled rows to the record, and the forecast to the stage.
static void publish(Showing *showing) {
    const Driving *driving = showing->state;
    const Drive *drive = &driving->drive;
    showing->record.telemetry =
        (Telemetry){drive->first_tick, drive->settled.row_count, driving->probes.closed,
                    drive->rows, driving->probes.items};
    showing->stages[0].trajectory = drive_trajectory(drive);
}

static bool staged(Showing *showing, Error *error) {
    (void)error;
    Driving *driving = showing->state;
    const Stage *stage = showing->stages;
    const TaskOptions *task = &showing->def.protocol->task;
    drive_define(&driving->drive, &(DriveDef){stage->trajectory.script,
                                              stage->road,
                                              stage->params.start_m,
                                              stage->vehicle->body_width_m,
                                              {stage->params.friction, .steers = task->steering,
                                               .wheel_deg = task->wheel_deg}});
    if (task->probe && !driving->probes.begun) {
        probes_release(&driving->probes);
        probes_plan(&driving->probes, task->probe, stage->seed, stage->params.timeout_s);
    }
    publish(showing);
    showing_measure_onset(showing, false);
    return true;
}

static void release(Showing *showing) {
    Driving *driving = showing->state;
    drive_release(&driving->drive);
    probes_release(&driving->probes);
}

static void time_pedals(Driving *driving, TrialRecord *record, double time_s) {
    bool throttle = driving->controls.throttle > 0, brake = driving->controls.brake > 0;
    if (time_s < 0) {
        driving->throttle_down_at_onset = throttle;
        driving->brake_down_at_onset = brake;
        return;
    }
    double ms = round(time_s * 1e6) / 1e3;
    if (driving->throttle_down_at_onset && !throttle)
        record->release_rt_ms = fmin(record->release_rt_ms, ms);
    if (!driving->brake_down_at_onset && brake) record->brake_rt_ms = fmin(record->brake_rt_ms, ms);
}

static void move_control(Driving *driving, const Action *action, bool steering) {
    CarControls *controls = &driving->controls;
    double *levels = driving->levels, level = clamp(action->level, 0, 1);
    // A key goes from end to end at once, and a wheel or a stick passes through the levels between.
    if ((action->role == ROLE_LEFT || action->role == ROLE_RIGHT) && level > 0 && level < 1)
        controls->steers_by_key = false;
    levels[action->role] = level;
    controls->throttle = levels[ROLE_THROTTLE] > PEDAL_TOUCHED ? levels[ROLE_THROTTLE] : 0;
    controls->brake = levels[ROLE_BRAKE] > PEDAL_TOUCHED ? levels[ROLE_BRAKE] : 0;
    controls->steer = steering ? levels[ROLE_RIGHT] - levels[ROLE_LEFT] : 0;
    if (controls->throttle > 0 || controls->brake > 0) controls->holds_speed = false;
}

static bool controls_differ(const CarControls *a, const CarControls *b) {
    return a->throttle != b->throttle || a->brake != b->brake || a->steer != b->steer;
}

// When the drive met its fate, as far as the trajectory knows. INFINITY if it has not.
static double fate_s(const Drive *drive, const DriveState *state) {
    if (state->fate == DRIVE_GOING) return INFINITY;
    return (double)(drive->first_tick + (long)state->row_count - 1) / DRIVE_ROWS_PER_S;
}

static void look_ahead(Showing *showing, double time_s) {
    Drive *drive = &((Driving *)showing->state)->drive;
    if (showing->def.frame_s > 0)
        drive_forecast(drive, fmax(time_s, showing->shown_s) + FORECAST_S);
    publish(showing);
}

static void act(Showing *showing, const Action *action) {
    Driving *driving = showing->state;
    Drive *drive = &driving->drive;
    if (action->kind == ACTION_KEY) return;
    // Controls count in the order that they come, so what lies before this one is final.
    if (action->role != ROLE_PROBE) drive_settle(drive, action->time_s);
    if (action->time_s > fate_s(drive, &drive->forecast)) return;
    if (action->role == ROLE_PROBE) {
        if (action->kind == ACTION_PRESS) probes_press(&driving->probes, action->time_s);
        return;
    }
    CarControls before = driving->controls;
    move_control(driving, action, showing->def.protocol->task.steering);
    time_pedals(driving, &showing->record, action->time_s);
    drive_control(drive, action->time_s, driving->controls);
    if (action->time_s >= 0 && controls_differ(&before, &driving->controls))
        driving->unshown_s = fmin(driving->unshown_s, action->time_s);
    look_ahead(showing, action->time_s);
}

static void finish(Showing *showing, double end_s, Outcome unless_fated) {
    static const Outcome FATES[] = {[DRIVE_COLLIDED] = OUTCOME_COLLISION,
                                    [DRIVE_PASSED] = OUTCOME_PASSED,
                                    [DRIVE_LEFT_ROAD] = OUTCOME_LEFT_ROAD};
    Driving *driving = showing->state;
    const DriveState *last = &driving->drive.settled;
    TrialRecord *record = &showing->record;
    probes_close(&driving->probes, end_s, true);
    publish(showing);
    record->ended_s = end_s;
    showing_measure_onset(showing, end_s >= 0);
    drive_measure(record, showing->stages);
    if (last->fate == DRIVE_COLLIDED) record->impact_speed_mps = last->impact_mps;
    if (driving->delay_count > 0)
        record->control_delay_ms = 1e3 * driving->delays_s / driving->delay_count;
    showing_end(showing, last->fate == DRIVE_GOING ? unless_fated : FATES[last->fate], end_s);
}

// A crash stays a crash, whatever happens while the picture fades.
static void interrupt(Showing *showing, double time_s) {
    Drive *drive = &((Driving *)showing->state)->drive;
    time_s = fmin(time_s, showing->trial.params.timeout_s);
    drive_settle(drive, time_s);
    finish(showing, fmin(fate_s(drive, &drive->settled), time_s), OUTCOME_INTERRUPTED);
}

static void advance(Showing *showing, double time_s) {
    Driving *driving = showing->state;
    Drive *drive = &driving->drive;
    double timeout_s = showing->trial.params.timeout_s;
    bool timed_out = time_s >= timeout_s;
    drive_settle(drive, timed_out ? timeout_s : time_s - SETTLING_S);
    double end_s = fmin(fate_s(drive, &drive->settled), timeout_s);
    if (showing->def.frame_s <= 0) probes_pass_time(&driving->probes, fmin(time_s, end_s));
    probes_close(&driving->probes, fmin(time_s - SETTLING_S, end_s), false);
    if (timed_out || time_s >= end_s + FADE_S)
        finish(showing, end_s, OUTCOME_COMPLETED);
    else
        look_ahead(showing, time_s);
}

static void shown(Showing *showing, double scene_s, double time_s) {
    Driving *driving = showing->state;
    if (showing->def.frame_s <= 0 || scene_s > fate_s(&driving->drive, &driving->drive.forecast))
        return;
    probes_see_frame(&driving->probes, scene_s, time_s);
    if (isnan(driving->unshown_s)) return;
    driving->delays_s += time_s - driving->unshown_s;
    driving->delay_count++;
    driving->unshown_s = NAN;
}

static void replay(Showing *showing, const TrialRecord *record) {
    const Telemetry *telemetry = &record->telemetry;
    Trajectory *trajectory = &showing->stages[0].trajectory;
    ((Driving *)showing->state)->recalled = record;
    *trajectory = trajectory_driven(&trajectory->script, telemetry->first_tick, telemetry->rows,
                                    telemetry->row_count);
}

static bool was_lit(const Telemetry *telemetry, double scene_s) {
    for (size_t i = 0; i < telemetry->probe_count; i++) {
        const Probe *probe = &telemetry->probes[i];
        if (scene_s >= probe->due_s && scene_s < probe->out_s) return true;
    }
    return false;
}

static double recalled_fate_s(const TrialRecord *record) {
    bool fated = record->outcome != OUTCOME_COMPLETED && record->outcome != OUTCOME_INTERRUPTED;
    return fated ? record->ended_s : INFINITY;
}

static bool speaks_kmh(const Showing *showing) {
    Recipe recipe;
    recipe_init(&recipe, showing->def.protocol, showing->trial.levels);
    return recipe.settings[PARAM_AT(plow_speed_mph)].alias ||
           recipe.settings[PARAM_AT(own_speed_mph)].alias;
}

static void dress(const Showing *showing, Shot *shot) {
    const Driving *driving = showing->state;
    const TrialRecord *recalled = driving->recalled;
    double time_s = shot->scene_s;
    double end_s =
        recalled ? recalled_fate_s(recalled) : fate_s(&driving->drive, &driving->drive.forecast);
    bool lit =
        recalled ? was_lit(&recalled->telemetry, time_s) : probes_lit(&driving->probes, time_s);
    shot->scene_s = fmin(time_s, end_s);
    shot->dashboard = (Dashboard){
        .bonnet = true,
        .speedometer = showing->def.protocol->task.speedometer,
        .in_kmh = speaks_kmh(showing),
        .speed_mps = trajectory_at(&shot->stage->trajectory, shot->scene_s).own_mps,
        .probe_lit = lit && time_s <= end_s,
        .faded = time_s > end_s ? smoothstep(0, FADE_S, time_s - end_s) : 0,
    };
}

const Task TASK_DRIVE = {
    .form =
        {
            .name = "drive",
            .sentence = "Follows the plow for timeout_s after the onset, or until a collision.",
            .roles = {{"throttle", .key = "up"},
                      {"brake", .key = "down", .marked_above = PEDAL_TOUCHED},
                      {"left", .key = "left"},
                      {"right", .key = "right"},
                      {"probe", .key = "space"}},
            .options = (const char *const[]){"steering", "wheel_deg", "speedometer", "probe", NULL},
            .unused_keys = (const char *const[]){"adaptive", "max_same_answer", "practice_accuracy",
                                                 "counterbalance_keys", "min_rt_s", NULL},
            .defaults = "{\"plume_reacts\": true}",
            .drives = true,
            .gives_feedback = true,
            .phrases =
                {
                    [PHRASE_INSTRUCTIONS] =
                        ("# Instructions\n"
                         "You are driving behind a snowplow. Follow it as you would on a real "
                         "road, "
                         "and do not run into it.\n\n"
                         "{throttle} speeds you up, and {brake} brakes. Your car holds its speed "
                         "until you first touch one of them."),
                    [PHRASE_PRACTICE] =
                        "# Practice\nFirst, some practice, to get the feel of the car.",
                    [PHRASE_MAIN] = "# Main drives\nNow the main drives begin.",
                    [PHRASE_WRONG] =
                        "That drive ended early. Stay on the road, and behind the plow.",
                },
            .instruct = instruct,
            .settle = settle,
        },
    .right_answer = right_answer,
    .answer_names = {"catch", "change"},
    .lay_out = change_lay_out,
    .prove = drive_prove,
    .traps = DRIVE_TRAPS,
    .typical_rt_s = typical_rt_s,
    .state_size = sizeof(Driving),
    .begin = begin,
    .staged = staged,
    .act = act,
    .advance = advance,
    .interrupt = interrupt,
    .shown = shown,
    .dress = dress,
    .release = release,
    .replay = replay,
    .simulate = driver_next_action,
};
