#include "task/estimate/estimate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/maths.h"
#include "task/amount.h"
#include "task/dial.h"

enum { ENTRY_BYTES = 24, LONGEST_TYPED = 14 };

static const double TYPICAL_RT_S = 3;  // a guess, for a session's expected duration
static const double KEYSTROKE_S = 0.3; // of the simulated subject

typedef struct {
    char entry[ENTRY_BYTES]; // as it stands on the screen
    Dial dial;
} Typing;

static bool settle(Protocol *protocol, Error *error) {
    TaskOptions *task = &protocol->task;
    if (task->feedback && !task->of.info)
        return JSON_FAIL(error, task_option_place(task, "feedback"),
                         "feedback tells the truth, so the task needs \"of\" to name it.");
    for (size_t role = 0; role < protocol->control_count; role++)
        if (task_form_types(task->form, protocol->controls[role].name))
            return JSON_FAIL(error, json_member(protocol->source, "keys"),
                             "\"%s\" is for typing the number, so %s needs another key.",
                             protocol->controls[role].name, task->form->roles[role].name);
    return dial_settle_step(task, error);
}

static void lay_out(Timeline *timeline, const Protocol *protocol, const Trial *trial) {
    (void)protocol;
    timeline_add(timeline, (TrialPart){.kind = PART_BLANK}, trial->params.foreperiod_s);
    timeline_add(timeline, (TrialPart){PART_SCENE, .own_clock = true}, trial->params.visible_s);
    timeline_mark_onset(timeline);
    timeline_add(timeline, (TrialPart){.kind = PART_QUESTION}, INFINITY);
}

static double typical_rt_s(const Params *params) {
    (void)params;
    return TYPICAL_RT_S;
}

static void show_answer(Showing *showing, const char *entry) {
    buffer_clear(&showing->text);
    buffer_printf(&showing->text, "%s\n\n%s_", showing->def.protocol->task.question, entry);
}

// The arrows start from a drawn number, so that their start pulls the answers no way on average.
static void begin(Showing *showing) {
    const Protocol *protocol = showing->def.protocol;
    Typing *typing = showing->state;
    Random random = random_stream(showing->trial.seed, "arrows");
    typing->dial.value = lerp(protocol->task.low, protocol->task.high, random_unit(&random));
    show_answer(showing, "");
    phrase_add(&showing->prompt, protocol, PHRASE_ANSWER_KEYS,
               &(PhraseBlanks){.labels = showing->def.labels});
}

// NAN while it is no number yet.
static double typed_number(const Typing *typing) {
    char *end;
    double number = strtod(typing->entry, &end);
    return end == typing->entry ? NAN : number + 0.0;
}

static void note_entry(Showing *showing, double time_s) {
    const Typing *typing = showing->state;
    show_answer(showing, typing->entry);
    showing_note_answer(showing, typing->entry, time_s);
}

static void take_dial(Showing *showing, double time_s) {
    Typing *typing = showing->state;
    snprintf(typing->entry, sizeof typing->entry, "%.10g", typing->dial.value);
    note_entry(showing, time_s);
}

// A comma is a decimal mark, as it is on many keypads. Returns whether the key fitted.
static bool type(char *entry, const TaskOptions *task, const char *key) {
    size_t length = strlen(entry);
    if (!strcmp(key, "backspace")) {
        if (length) entry[length - 1] = '\0';
        return length > 0;
    }
    char typed = *key;
    if (typed == ',') typed = '.';
    if (length >= LONGEST_TYPED || (typed == '.' && strchr(entry, '.')) ||
        (typed == '-' && (length || task->low >= 0)))
        return false;
    entry[length] = typed;
    entry[length + 1] = '\0';
    return true;
}

static void take_key(Showing *showing, const Action *action) {
    const TaskOptions *task = &showing->def.protocol->task;
    Typing *typing = showing->state;
    int steps = !strcmp(action->key, "up") - !strcmp(action->key, "down");
    if (steps) {
        dial_step(&typing->dial, task, steps);
        take_dial(showing, action->time_s);
    } else if (type(typing->entry, task, action->key)) {
        if (!isnan(typed_number(typing))) typing->dial.value = typed_number(typing);
        note_entry(showing, action->time_s);
    }
}

// A number outside the range is wiped, which shows that it was not taken.
static void accept(Showing *showing, const Action *press) {
    const TaskOptions *task = &showing->def.protocol->task;
    Typing *typing = showing->state;
    double number = typed_number(typing);
    if (isnan(number) || showing_is_too_soon(showing, press)) return;
    if (number < task->low || number > task->high) {
        *typing->entry = '\0';
        note_entry(showing, press->time_s);
        return;
    }
    showing->record.estimate = number;
    showing_note_response(showing, press);
    showing_end(showing, OUTCOME_ANSWERED, press->time_s);
}

static void act(Showing *showing, const Action *action) {
    const TaskOptions *task = &showing->def.protocol->task;
    Typing *typing = showing->state;
    if (action->time_s < 0) return;
    if (action->kind == ACTION_KEY && task_form_types(task->form, action->key))
        take_key(showing, action);
    else if (action->kind == ACTION_PRESS && action->role == DIAL_ACCEPT)
        accept(showing, action);
    else if (dial_act(&typing->dial, task, action))
        take_dial(showing, action->time_s);
}

static void advance(Showing *showing, double time_s) {
    Typing *typing = showing->state;
    if (dial_advance(&typing->dial, &showing->def.protocol->task, time_s))
        take_dial(showing, time_s);
}

static void tell_truth(const Showing *showing, PhraseBlanks *blanks) {
    const TaskOptions *task = &showing->def.protocol->task;
    double truth = setting_value_in(&task->of, &showing->record.trial.params);
    blanks->answer = showing->record.estimate;
    blanks->truth = round(truth / task->step) * task->step;
}

static double simulated_number(Actor *actor, const Showing *showing) {
    const TaskOptions *task = &showing->def.protocol->task;
    const Stage *stage = &showing->stages[0];
    double middle = (task->low + task->high) / 2, truth = middle, haze = 1;
    if (task->of.info) {
        truth = setting_value_in(&task->of, &stage->params);
        haze = observer_haze_factor(actor->observer, stage, param_index(task->of.info));
    }
    double anchor = (fabs(task->low) + fabs(task->high)) / 2;
    return dial_snap(task, haze * observer_estimate(actor->observer, truth, anchor, actor->noise));
}

static Action simulate(Actor *actor, const Showing *showing) {
    static const char *const DIGITS[] = {"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"};
    if (!actor->done) actor->aim = simulated_number(actor, showing);
    char number[ENTRY_BYTES];
    int decimals = (int)clamp(ceil(-log10(showing->def.protocol->task.step) - 1e-9), 0, 6);
    int length = snprintf(number, sizeof number, "%.*f", decimals, actor->aim);
    double time_s = actor->done ? actor->last_s + KEYSTROKE_S : actor_pause_s(actor, showing);
    if (actor->done > length) return ACTION_NONE;
    if (actor->done == length) return (Action){ACTION_PRESS, time_s, .role = DIAL_ACCEPT};
    char next = number[actor->done];
    return (Action){ACTION_KEY, time_s,
                    .key = next == '-'   ? "-"
                           : next == '.' ? "."
                                         : DIGITS[next - '0']};
}

static bool truth_is_out_of_range(Review *review) {
    const TaskOptions *task = &review->protocol->task;
    if (!task->of.info) return false;
    const Setting *setting = &review->recipe.settings[param_index(task->of.info)];
    double unit = setting_converted(&task->of, 1);
    double low = setting->draw.low / unit, high = setting->draw.high / unit;
    return setting->is_number && (low <= task->low || high >= task->high) &&
           ADVISE(review,
                  "%s reaches %g, and the range of answers is %g to %g, so errors on that side are "
                  "cut off. Widen the range.",
                  setting_name(&task->of), low <= task->low ? low : high, task->low, task->high);
}

static const Trap TRAPS[] = {
    AMOUNT_TRAPS,
    {judged_amount_never_varies, .param = TRAP_AT_TASK},
    {truth_is_out_of_range, .param = TRAP_AT_TASK},
    {0},
};

const Task TASK_ESTIMATE = {
    .form =
        {
            .name = "estimate",
            .sentence = "Sees a scene, then answers `question` with a number in `range`, by digits "
                        "or arrows.",
            .roles = {{"less", .key = "left"},
                      {"more", .key = "right"},
                      {"accept", .key = "enter", .response = "accepted"}},
            .typed_keys = WORD_LIST("0", "1", "2", "3", "4", "5", "6", "7", "8", "9", ".", ",", "-",
                                    "backspace", "up", "down"),
            .options = WORD_LIST("question", "range", "of", "step", "feedback"),
            .required_options = WORD_LIST("question", "range"),
            .unused_keys = WORD_LIST(AMOUNT_UNUSED_KEYS, "counterbalance_keys"),
            .defaults = "{\"speed_delta_mph\": 0, \"foreperiod_s\": 0.5, \"visible_s\": 3, "
                        "\"timeout_s\": 60}",
            .phrases =
                {
                    [PHRASE_INSTRUCTIONS] = ("# Instructions\n"
                                             "You will see a short scene. Then you are asked:\n\n"
                                             "{question}\n\n"
                                             "Type a number from {low} to {high}, or choose one "
                                             "with {less} and {more}. Then "
                                             "press {accept}. Go by your impression."),
                    [PHRASE_PRACTICE] = ("# Practice\nFirst, some practice. After each answer you "
                                         "will be told the truth."),
                    [PHRASE_MAIN] = ("# Main trials\nNow the main trials begin. You will no longer "
                                     "be told the truth."),
                    [PHRASE_ANSWER_KEYS] =
                        "Type a number from {low} to {high}, and press {accept}.",
                    [PHRASE_TRUTH] = "You said {answer}. It was {truth}.",
                },
            .settle = settle,
        },
    .lay_out = lay_out,
    .prove = amount_prove_scene_ends,
    .traps = TRAPS,
    .typical_rt_s = typical_rt_s,
    .state_size = sizeof(Typing),
    .begin = begin,
    .act = act,
    .advance = advance,
    .tell_truth = tell_truth,
    .show_answer = show_answer,
    .simulate = simulate,
};
