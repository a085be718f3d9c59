#include "task/adjust/adjust.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/maths.h"
#include "task/adjust/options.h"
#include "task/amount.h"
#include "task/dial.h"

// Settings start in the outer thirds of the range, on each side equally often.
static const double START_SHARE = 1.0 / 3;
static const double TYPICAL_RT_S = 15; // a guess, for a session's expected duration
// The simulated subject taps this fast, and stops short by this share of the way, as people do.
static const double HALF_TAP_S = 0.05, STOPS_SHORT = 0.05;

static void lay_out(Timeline *timeline, const Protocol *protocol, const Trial *trial) {
    TrialPart scene = {PART_SCENE,
                       .flicker_s = adjust_half_period_s(&protocol->task, timeline->frame_s)};
    timeline_add(timeline, (TrialPart){.kind = PART_BLANK}, trial->params.foreperiod_s);
    timeline_mark_onset(timeline);
    timeline_add_scene(timeline, scene, &trial->params);
}

static double typical_rt_s(const Params *params) {
    (void)params;
    return TYPICAL_RT_S;
}

static void begin(Showing *showing) {
    const TaskOptions *task = &showing->def.protocol->task;
    Random random = random_stream(showing->trial.seed, "start_setting");
    double inward = START_SHARE * random_unit(&random);
    Dial *dial = showing->state;
    dial->value =
        dial_snap(task, lerp(task->low, task->high, showing->trial.side ? 1 - inward : inward));
    showing->record.start_setting = dial->value;
    if (task->flicker_hz > 0 && showing->def.frame_s > 0)
        showing->record.flicker_shown_hz = 0.5 / adjust_half_period_s(task, showing->def.frame_s);
}

static void recall(Trial *trial, const Protocol *protocol, const TrialRecord *record) {
    trial->side = record->start_setting > (protocol->task.low + protocol->task.high) / 2;
    task_unsettle(protocol, trial);
}

static void amend(const Showing *showing, Params *params) {
    const Setting *parameter = &showing->def.protocol->task.parameter;
    const Dial *dial = showing->state;
    param_set_number(params, parameter->info, setting_converted(parameter, dial->value));
}

// Both ends of the range were proved, so only the pilot's live settings can make this fail.
static void restage(Showing *showing) {
    Error error;
    if (!showing_restage(showing, &showing->trial.params, &error))
        ((Dial *)showing->state)->value =
            setting_value_in(&showing->def.protocol->task.parameter, &showing->trial.params);
}

static void show_answer(Showing *showing, const char *answer) {
    ((Dial *)showing->state)->value = strtod(answer, NULL);
    restage(showing);
}

static void follow_dial(Showing *showing, double before, double time_s) {
    const Dial *dial = showing->state;
    if (dial->value == before) return;
    restage(showing);
    char number[32];
    snprintf(number, sizeof number, "%.12g", dial->value);
    showing_note_answer(showing, number, time_s);
}

static void act(Showing *showing, const Action *action) {
    Dial *dial = showing->state;
    double before = dial->value;
    if (action->time_s < 0) return;
    if (dial_act(dial, &showing->def.protocol->task, action))
        follow_dial(showing, before, action->time_s);
    if (action->kind != ACTION_PRESS || action->role != DIAL_ACCEPT ||
        showing_is_too_soon(showing, action))
        return;
    showing->record.setting = dial->value;
    showing_note_response(showing, action);
    showing_end(showing, OUTCOME_ANSWERED, action->time_s);
}

static void advance(Showing *showing, double time_s) {
    Dial *dial = showing->state;
    double before = dial->value;
    if (dial_advance(dial, &showing->def.protocol->task, time_s))
        follow_dial(showing, before, time_s);
}

// Its own point lies near the middle of the range. It taps its way there, down and up by turns.
static Action simulate(Actor *actor, const Showing *showing) {
    const TaskOptions *task = &showing->def.protocol->task;
    const Dial *dial = showing->state;
    if (!actor->done) {
        double half = (task->high - task->low) / 2;
        double point = task->low + observer_estimate(actor->observer, half, half, actor->noise);
        actor->aim = dial_snap(task, lerp(point, dial->value, STOPS_SHORT));
    }
    double time_s = actor->done ? actor->last_s + HALF_TAP_S : actor_pause_s(actor, showing);
    if (dial->held)
        return (Action){ACTION_LEVEL, time_s, .role = dial->held < 0 ? DIAL_LESS : DIAL_MORE};
    size_t toward = actor->aim < dial->value ? DIAL_LESS : DIAL_MORE;
    bool there = fabs(actor->aim - dial->value) < task->step;
    return (Action){ACTION_PRESS, time_s, .role = there ? DIAL_ACCEPT : toward};
}

const Task TASK_ADJUST = {
    .form =
        {
            .name = "adjust",
            .sentence = "Sets `parameter` within `range`.",
            .roles = {{"less", .key = "left"},
                      {"more", .key = "right"},
                      {"accept", .key = "enter", .response = "accepted"}},
            .options = WORD_LIST("parameter", "range", "step", "question", "flicker_hz", "save_as"),
            .required_options = WORD_LIST("parameter", "range"),
            .unused_keys = WORD_LIST(AMOUNT_UNUSED_KEYS),
            .defaults = "{\"speed_delta_mph\": 0, \"foreperiod_s\": 0.5, \"timeout_s\": 60}",
            .phrases =
                {
                    [PHRASE_INSTRUCTIONS] =
                        ("# Instructions\n"
                         "{question}\n\n"
                         "Press or hold {less} and {more} to change it. Go past the best point and "
                         "come "
                         "back, until you are sure of it. Then press {accept}.\n\n"
                         "Each trial starts from a different setting."),
                },
            .settle = adjust_settle,
        },
    .lay_out = lay_out,
    .prove = adjust_prove,
    .fits_display = adjust_fits_display,
    .traps = ADJUST_TRAPS,
    .typical_rt_s = typical_rt_s,
    .state_size = sizeof(Dial),
    .begin = begin,
    .amend = amend,
    .act = act,
    .advance = advance,
    .recall = recall,
    .show_answer = show_answer,
    .simulate = simulate,
};
