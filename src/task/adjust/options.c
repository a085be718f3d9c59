#include "task/adjust/options.h"

#include "base/memory.h"
#include "base/text.h"
#include "task/amount.h"
#include "task/dial.h"

// How far the flicker may be from the rate asked for. It lets 59.94 Hz stand for 60, and keeps
// 144 Hz from passing 14.4 off as 15.
static const double RATE_TOLERANCE = 0.025;
enum { FEWEST_STEPS = 20, FEWEST_SETTINGS = 4 };

static const Settings *one_setting(Protocol *protocol, double low, double middle, double high) {
    const TaskOptions *task = &protocol->task;
    Setting *setting = ARENA_NEW(&protocol->arena, Setting, 1);
    double unit = setting_converted(&task->parameter, 1);
    *setting = task->parameter;
    setting->source = task_option_place(task, "range");
    setting->is_number = true;
    setting->draw = (Draw){DRAW_FIXED, low * unit, high * unit, middle * unit};
    Settings *settings = ARENA_NEW(&protocol->arena, Settings, 1);
    *settings = (Settings){1, setting};
    return settings;
}

// These shape the motion or the timing, so a change in mid-trial would make the scene jump.
static bool check_parameter(const Protocol *protocol, Error *error) {
    static const size_t FIXED[] = {
        PARAM_AT(foreperiod_s),  PARAM_AT(timeout_s),      PARAM_AT(visible_s),
        PARAM_AT(ramp_s),        PARAM_AT(accel_mps2),     PARAM_AT(speed_delta_mph),
        PARAM_AT(own_speed_mph), PARAM_AT(plow_speed_mph), PARAM_AT(curvature_limit_per_m)};
    const TaskOptions *task = &protocol->task;
    const Setting *parameter = &task->parameter;
    for (size_t i = 0; i < COUNT_OF(FIXED); i++)
        if (param_index(parameter->info) == FIXED[i])
            return JSON_FAIL(error, task_option_place(task, "parameter"),
                             "%s cannot change while a trial runs, since the scene would jump. "
                             "Use the task compare for it.",
                             setting_name(parameter));
    for (size_t i = 0; i < protocol->factor_count; i++) {
        for (size_t level = 0; level < protocol->factors[i].level_count; level++) {
            const Setting *rival =
                settings_find(&protocol->factors[i].levels[level], parameter->info);
            if (rival)
                return JSON_FAIL(error, rival->source, "the subject sets %s, so remove it here.",
                                 parameter->info->name);
        }
    }
    return (task->low >= setting_lowest(parameter) && task->high <= setting_highest(parameter)) ||
           JSON_FAIL(error, task_option_place(task, "range"),
                     "%s goes only from %g to %g. Keep range within that.", setting_name(parameter),
                     setting_lowest(parameter), setting_highest(parameter));
}

static const char *usual_goal(const TaskOptions *task) {
    return task->flicker_hz > 0 ? "The vehicle ahead flickers. Set it so that it flickers least."
                                : NULL;
}

bool adjust_settle(Protocol *protocol, Error *error) {
    TaskOptions *task = &protocol->task;
    if (!check_parameter(protocol, error) || !dial_settle_step(task, error)) return false;
    if (task->save_as) task->save_as = text_lower_case(&protocol->arena, task->save_as);
    if (!task->question) task->question = usual_goal(task);
    if (!task->question)
        task->question = arena_printf(&protocol->arena, "Set %s so that it looks right.",
                                      setting_name(&task->parameter));
    double low = task->low, high = task->high;
    task->in_force = one_setting(protocol, low, (low + high) / 2, high);
    task->variants[0] =
        (TaskVariant){"at the low end of range", one_setting(protocol, low, low, low)};
    task->variants[1] =
        (TaskVariant){"at the high end of range", one_setting(protocol, high, high, high)};
    task->variant_count = 2;
    return true;
}

bool adjust_prove(const Protocol *protocol, const Recipe *recipe, size_t *blamed, Error *error) {
    *blamed = PARAM_AT(plume);
    return protocol->task.flicker_hz == 0 || recipe->settings[PARAM_AT(plume)].draw.high == 0 ||
           FAIL(error, ERROR_INPUT,
                "the plume would flicker with the vehicle, over much of the picture. Remove plume "
                "or flicker_hz.");
}

double adjust_half_period_s(const TaskOptions *task, double frame_s) {
    if (task->flicker_hz == 0) return 0;
    double half_s = 0.5 / task->flicker_hz;
    return frame_s > 0 ? fmax(1, round(half_s / frame_s)) * frame_s : half_s;
}

bool adjust_fits_display(const Protocol *protocol, double frame_s, Error *error) {
    const TaskOptions *task = &protocol->task;
    if (task->flicker_hz == 0) return true;
    double shown_hz = 0.5 / adjust_half_period_s(task, frame_s);
    if (fabs(shown_hz / task->flicker_hz - 1) <= RATE_TOLERANCE) return true;
    double frames = 0.5 / task->flicker_hz / frame_s, fewer = fmax(floor(frames), 1);
    return JSON_FAIL(error, task_option_place(task, "flicker_hz"),
                     "a display at %.4g Hz cannot flicker at %g Hz, since each half of a cycle "
                     "would last %.2f frames. Set flicker_hz to %.3g or %.3g, or change the "
                     "display's rate.",
                     1 / frame_s, task->flicker_hz, frames, 0.5 / ((fewer + 1) * frame_s),
                     0.5 / (fewer * frame_s));
}

static bool starts_are_lopsided(Review *review) {
    int repetitions = review->condition.repetitions;
    return (repetitions % 2 || repetitions < FEWEST_SETTINGS) &&
           ADVISE(review,
                  "settings lean toward where they start, and %d of a condition cannot start "
                  "equally often, and more than once, from each side. Make repetitions even, and "
                  "at least %d.",
                  repetitions, FEWEST_SETTINGS);
}

static bool steps_are_coarse(Review *review) {
    const TaskOptions *task = &review->protocol->task;
    double steps = (task->high - task->low) / task->step;
    return steps < FEWEST_STEPS &&
           ADVISE(review,
                  "the range has only %.0f steps, so subjects can count presses from its end. Make "
                  "step smaller.",
                  steps);
}

static bool goal_is_jargon(Review *review) {
    const TaskOptions *task = &review->protocol->task;
    return task_option_place(task, "question") == task->source && !usual_goal(task) &&
           !json_member(review->protocol->source, "instructions") &&
           ADVISE(review,
                  "subjects will be told \"%s\" Give the task a \"question\" in their words.",
                  task->question);
}

static bool trial_value_is_overruled(Review *review) {
    const ParamInfo *info = review->protocol->task.parameter.info;
    return settings_find(review->protocol->trial, info) &&
           ADVISE(review, "%s under \"trial\" is never used, since the subject sets it.",
                  info->name);
}

static bool lamps_flicker_too(Review *review) {
    return review->protocol->task.flicker_hz > 0 && review_has_lamp(review, false) &&
           ADVISE(review, "the lamps flicker with the vehicle, whatever its luminance, which hides "
                          "the point of least flicker. Set \"lights\": \"off\".");
}

const Trap ADJUST_TRAPS[] = {
    {starts_are_lopsided, .param = TRAP_AT_TASK},
    {steps_are_coarse, .param = TRAP_AT_TASK},
    {goal_is_jargon, .param = TRAP_AT_TASK},
    {trial_value_is_overruled, .param = PARAM_COUNT},
    {lamps_flicker_too, .param = PARAM_AT(lights)},
    {0},
};
