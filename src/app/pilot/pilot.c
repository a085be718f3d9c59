#include "app/pilot/pilot.h"

#include "app/onset_surround.h"
#include "task/task.h"
#include "world/vehicle/contrast.h"
#include "world/weather/weathering.h"

// While the weather evolves, a day takes four minutes, in steps too small to notice.
static const double WEATHER_SPEED_UP = 360, WEATHER_STEP_S = 0.1;

static const Trial *current_trial(const Pilot *pilot) {
    return &pilot->plan->trials[pilot->index];
}

static bool check_showable(const Stage *stage, Error *error) {
    const Params *params = &stage->params;
    MotionBounds bounds = script_bounds(params);
    if (bounds.nearest_m < COLLISION_GAP_M)
        return FAIL(error, ERROR_INPUT,
                    "The subject would hit the plow before the timeout. Raise gap_m, or lower "
                    "timeout_s or the speed change.");
    if (bounds.slowest_plow_mph < 0)
        return FAIL(error, ERROR_INPUT,
                    "The plow would reverse. Raise plow_speed_mph or speed_delta_mph.");
    return contrast_check(params, error);
}

static bool restage(Pilot *pilot, const LiveSettings *settings, Error *error) {
    const Trial *trial = current_trial(pilot);
    Params params = trial->params;
    live_settings_apply(settings, &params);
    // The planned start belongs to the planned road.
    bool other_road = settings->changed[PARAM_AT(road)] || settings->changed[PARAM_AT(road_id)];
    if (other_road && !settings->changed[PARAM_AT(start_m)]) params.start_m = NAN;
    Params seen = task_params_while_seen(pilot->study->protocol, &params, true);
    Stage stage;
    if (!stage_init(&stage, pilot->study->assets, &seen, trial->seed, error) ||
        !check_showable(&stage, error))
        return false;
    pilot->params = params;
    if (!showing_restage(&pilot->showing, &params, error)) return false;
    pilot->stage = pilot->showing.stages[0];
    return trial_view_prepare(&pilot->view, &pilot->showing, pilot->showing.stages, error);
}

void pilot_try_settings(Pilot *pilot, const LiveSettings *settings) {
    pilot->notice = (Error){0};
    if (restage(pilot, settings, &pilot->notice))
        pilot->settings = *settings;
    else
        restage(pilot, &pilot->settings, &pilot->notice);
    pilot->disturbed |= !pilot->blank;
}

// Live settings that suited one trial may not suit the next.
static bool stage_trial(Pilot *pilot, Error *error) {
    ShowingDef def = {pilot->study->protocol, pilot->plan->controls, pilot->view.station->labels,
                      pilot->study->assets, pilot->frame_s};
    if (!showing_begin(&pilot->showing, &def, current_trial(pilot), error)) return false;
    Error refusal = {0};
    if (restage(pilot, &pilot->settings, &refusal)) return true;
    error_format(&pilot->notice, ERROR_INPUT, "This trial ignores the live settings. %s",
                 refusal.message);
    return restage(pilot, &(LiveSettings){0}, error);
}

static void begin_trial(Pilot *pilot, double now_s) {
    pilot->blank = false;
    pilot->lag_s = 0;
    pilot->stepping = pilot->paused;
    // Under live settings a trial is no longer the condition that its labels name.
    pilot->disturbed = live_settings_any(&pilot->settings);
    attempt_begin(&pilot->attempt, &pilot->showing, 1, now_s - pilot->origin_s);
}

// Each pass through the plan is drawn afresh.
static bool move_in_plan(Pilot *pilot, int step, Error *error) {
    if (step < 0 && pilot->index > 0) pilot->index--;
    if (step > 0 && ++pilot->index == pilot->plan->count) {
        Plan *next = plan_create(pilot->study->design, pilot->plan->seed + 1, 0, error);
        if (!next) return false;
        plan_destroy(pilot->plan);
        pilot->plan = next;
        pilot->index = 0;
    }
    return stage_trial(pilot, error);
}

bool pilot_go(Pilot *pilot, int step, double now_s, Error *error) {
    // During the blank, the trial that was just seen is already one back.
    if (!move_in_plan(pilot, pilot->blank ? step - 1 : step, error)) return false;
    begin_trial(pilot, now_s);
    return true;
}

bool pilot_start(Pilot *pilot, uint32_t seed, double now_s, Error *error) {
    pilot->settings.values = params_default();
    pilot->plan = plan_create(pilot->study->design, seed, 0, error);
    return pilot->plan && pilot_go(pilot, 0, now_s, error);
}

void pilot_release(Pilot *pilot) {
    attempt_release(&pilot->attempt);
    showing_release(&pilot->showing);
    if (pilot->plan) plan_destroy(pilot->plan);
    arena_release(&pilot->arena);
}

static bool is_frozen(const Pilot *pilot) {
    return pilot->paused && !pilot->stepping;
}

bool pilot_draw(Pilot *pilot, double time_s, Error *error) {
    if (pilot->blank) {
        scene_at(&pilot->stage, -pilot->stage.params.foreperiod_s, pilot->frame_s, &pilot->scene);
        renderer_draw_blank(pilot->renderer, &pilot->stage);
        return true;
    }
    const Attempt *attempt = &pilot->attempt;
    if (pilot->paused && !isnan(attempt->latest_clock_s))
        pilot->lag_s = time_s - attempt->latest_clock_s - pilot->frame_s;
    bool held = is_frozen(pilot) && !isnan(attempt->latest_clock_s);
    double scene_s =
        held ? pilot->showing.shown_s : attempt_scene_time_s(attempt, time_s - pilot->lag_s);
    // A live change to the timeout can leave the clock past it, and the plow nearer than was
    // checked.
    scene_s = fmin(scene_s, pilot->showing.trial.params.timeout_s);
    TrialView *view = &pilot->view;
    trial_view_aim(view, showing_shot(&pilot->showing, scene_s), scene_s);
    if (view->shot.kind == PART_SCENE) {
        view->scene.eye = free_camera_pose(&pilot->camera, &view->scene.eye);
        pilot->scene = view->scene;
    } else {
        scene_at(view->shot.stage, 0, pilot->frame_s, &pilot->scene);
    }
    pilot->stage = pilot->showing.stages[0];
    pilot->disturbed |= pilot->paused || !free_camera_is_home(&pilot->camera);
    return trial_view_draw(view, &pilot->showing, error);
}

void pilot_frame_shown(Pilot *pilot, double time_s) {
    if (pilot->blank || is_frozen(pilot)) return;
    // A step is one frame long, however long it took to draw.
    if (pilot->stepping && !isnan(pilot->attempt.latest_clock_s))
        pilot->lag_s = time_s - pilot->attempt.latest_clock_s - pilot->frame_s;
    pilot->stepping = false;
    attempt_frame_shown(&pilot->attempt, pilot->view.time_s, time_s - pilot->lag_s,
                        pilot->view.shot.kind == PART_SCENE &&
                            renderer_frame_facts(pilot->renderer).lamps_clipped);
}

void pilot_act(Pilot *pilot, Action action, double time_s) {
    attempt_note_level(&pilot->attempt, &action);
    // A control that is let go during a pause must not stay down.
    if (!pilot->blank && (!pilot->paused || action.kind == ACTION_LEVEL))
        attempt_act(&pilot->attempt, action, time_s - pilot->lag_s);
}

static bool store_trial(Pilot *pilot, Error *error) {
    if (!trial_view_prepare(&pilot->view, &pilot->showing, pilot->showing.stages, error))
        return false;
    pilot->last.surround_contrast_at_onset =
        onset_surround_contrast(pilot->renderer, &pilot->stage, pilot->frame_s);
    pilot_log_trial(pilot->log, pilot->plan, &pilot->last);
    return true;
}

static bool end_trial(Pilot *pilot, double now_s, Error *error) {
    pilot->answered = true;
    pilot->last = pilot->showing.record;
    bool took_part = pilot->last.key || !isnan(pilot->last.control_delay_ms);
    if (!pilot->disturbed && took_part && !store_trial(pilot, error)) return false;
    pilot->blank = true;
    pilot->blank_until_s = now_s + pilot->study->protocol->pause_s;
    return move_in_plan(pilot, 1, error);
}

static void evolve_weather(Pilot *pilot, double now_s) {
    double passed_s = now_s - pilot->weathered_s;
    if (pilot->evolving && !pilot->paused && passed_s < WEATHER_STEP_S) return;
    pilot->weathered_s = now_s;
    if (!pilot->evolving || pilot->paused) return;
    Params after = weathering_advance(&pilot->params, passed_s * WEATHER_SPEED_UP);
    LiveSettings settings = pilot->settings;
    live_settings_adopt(&settings, &pilot->params, &after);
    pilot_try_settings(pilot, &settings);
}

bool pilot_tick(Pilot *pilot, double now_s, Error *error) {
    evolve_weather(pilot, now_s);
    if (pilot->blank) {
        if (pilot->paused || now_s >= pilot->blank_until_s) begin_trial(pilot, now_s);
        return true;
    }
    if (!pilot->paused) attempt_tick(&pilot->attempt, now_s - pilot->lag_s);
    return !pilot->showing.over || end_trial(pilot, now_s, error);
}
