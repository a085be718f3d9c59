#include "task/compare/compare.h"

#include "base/memory.h"
#include "task/amount.h"

enum { ROLE_FIRST, ROLE_SECOND };
enum { STAGE_TEST, STAGE_STANDARD };

static const double INTERVAL_S = 0.5; // usual between two intervals: long enough to part them
static const double TYPICAL_RT_S = 1; // a guess, for a session's expected duration

static const char *usual_question(const Setting *of) {
    switch (param_index(of->info)) {
    case PARAM_AT(own_speed_mph):
    case PARAM_AT(plow_speed_mph): return "Which drive was faster?";
    case PARAM_AT(gap_m): return "In which scene was the vehicle farther away?";
    case PARAM_AT(visibility_m): return "In which scene could you see farther?";
    default: return NULL;
    }
}

static bool settle(Protocol *protocol, Error *error) {
    static const size_t SHARED[] = {PARAM_AT(road),         PARAM_AT(road_id),
                                    PARAM_AT(visible_s),    PARAM_AT(timeout_s),
                                    PARAM_AT(foreperiod_s), PARAM_AT(fixation_deg)};
    TaskOptions *task = &protocol->task;
    for (size_t i = 0; i < COUNT_OF(SHARED); i++) {
        const Setting *setting = settings_find(task->standard, param_at(SHARED[i]));
        if (setting)
            return JSON_FAIL(error, setting->source,
                             "both scenes share %s, so the standard cannot set it. Move it into "
                             "\"trial\".",
                             setting->info->name);
    }
    if (!task->question) task->question = usual_question(&task->of);
    if (!task->question)
        task->question =
            arena_printf(&protocol->arena, "Which scene had more %s?", setting_name(&task->of));
    if (task->interval_s == 0) task->interval_s = INTERVAL_S;
    task->variants[task->variant_count++] = (TaskVariant){"the standard", task->standard};
    return task->feedback || protocol->practice_accuracy == 0 ||
           JSON_FAIL(error, json_member(protocol->source, "practice_accuracy"),
                     "without feedback, subjects cannot learn why practice repeats. Add "
                     "\"feedback\": true to the task, or remove practice_accuracy.");
}

// The trial's side says which interval has the test. The field before each scene is that scene's.
static void lay_out(Timeline *timeline, const Protocol *protocol, const Trial *trial) {
    size_t first = trial->side ? STAGE_STANDARD : STAGE_TEST, second = 1 - first;
    double visible_s = trial->params.visible_s;
    timeline_add(timeline, (TrialPart){PART_BLANK, .stage = first}, trial->params.foreperiod_s);
    timeline_add(timeline, (TrialPart){PART_SCENE, first, .own_clock = true}, visible_s);
    timeline_add(timeline, (TrialPart){PART_BLANK, .stage = second}, protocol->task.interval_s);
    timeline_add(timeline, (TrialPart){PART_SCENE, second, .own_clock = true}, visible_s);
    timeline_mark_onset(timeline);
    timeline_add(timeline, (TrialPart){PART_QUESTION, .stage = second}, INFINITY);
}

static double typical_rt_s(const Params *params) {
    (void)params;
    return TYPICAL_RT_S;
}

static void begin(Showing *showing) {
    const Protocol *protocol = showing->def.protocol;
    showing->record.test_interval = showing->trial.side + 1;
    buffer_add(&showing->text, protocol->task.question);
    phrase_add(&showing->prompt, protocol, PHRASE_ANSWER_KEYS,
               &(PhraseBlanks){.labels = showing->def.labels});
}

static void recall(Trial *trial, const Protocol *protocol, const TrialRecord *record) {
    trial->side = record->test_interval == 2;
    trial->second_start_m = record->standard_start_m;
    task_unsettle(protocol, trial);
}

// It has a start and flakes of its own, so that no landmark or pattern is common to both scenes.
static bool staged(Showing *showing, Error *error) {
    const Protocol *protocol = showing->def.protocol;
    Random stream = random_stream(showing->trial.seed, "the standard");
    uint32_t seed = (uint32_t)random_bits(&stream);
    Params params = showing->trial.params;
    params.start_m = showing->trial.second_start_m;
    recipe_draw_variant(protocol, showing->trial.levels, protocol->task.standard, seed, &params);
    params = task_params_while_seen(protocol, &params, false);
    Stage *standard = &showing->stages[STAGE_STANDARD];
    if (!stage_init(standard, showing->def.assets, &params, seed, error)) return false;
    showing->record.standard_start_m = standard->params.start_m;
    showing->record.standard_value = setting_value_in(&protocol->task.of, &standard->params);
    return true;
}

// A key that comes before the question is passed over, since subjects often decide during the
// second scene, and to repeat such trials would lose the easy ones.
static void act(Showing *showing, const Action *action) {
    if (action->kind != ACTION_PRESS || showing_is_too_soon(showing, action)) return;
    TrialRecord *record = &showing->record;
    showing_note_response(showing, action);
    bool chose_test = (int)action->role + 1 == record->test_interval;
    record->chose_test = chose_test;
    double test = setting_value_in(&showing->def.protocol->task.of, &record->trial.params);
    Outcome outcome =
        chose_test == (test > record->standard_value) ? OUTCOME_CORRECT : OUTCOME_WRONG;
    showing_end(showing, test == record->standard_value ? OUTCOME_ANSWERED : outcome,
                action->time_s);
}

static Action simulate(Actor *actor, const Showing *showing) {
    if (actor->done) return ACTION_NONE;
    const ParamInfo *of = showing->def.protocol->task.of.info;
    double seen[2];
    for (size_t i = 0; i < 2; i++)
        seen[i] = param_number(&showing->stages[i].params, of) *
                  observer_haze_factor(actor->observer, &showing->stages[i], param_index(of));
    bool chose_test =
        observer_compare(actor->observer, seen[STAGE_TEST], seen[STAGE_STANDARD], actor->noise);
    bool first = chose_test == (showing->record.test_interval == 1);
    return (Action){ACTION_PRESS, actor_pause_s(actor, showing),
                    .role = first ? ROLE_FIRST : ROLE_SECOND};
}

static bool landmarks_tell(Review *review) {
    const Setting *start =
        settings_find(review->protocol->task.standard, param_at(PARAM_AT(start_m)));
    return !start && review->recipe.settings[PARAM_AT(start_m)].is_number &&
           review_is_constant(review, PARAM_AT(start_m)) &&
           ADVISE(review,
                  "both scenes start at the same place, so they can be compared by the landmarks "
                  "that they pass. Leave start_m out to have each one's drawn.");
}

static bool standard_lacks_the_amount(Review *review) {
    const TaskOptions *task = &review->protocol->task;
    return !settings_find(task->standard, task->of.info) &&
           ADVISE(review,
                  "the standard does not set %s, so it follows the test's and no point of equality "
                  "can be found. Give the standard a value of its own.",
                  setting_name(&task->of));
}

static bool question_is_jargon(Review *review) {
    const TaskOptions *task = &review->protocol->task;
    return task_option_place(task, "question") == task->source && !usual_question(&task->of) &&
           ADVISE(review,
                  "subjects will be asked \"%s\" Give the task a \"question\" in their words.",
                  task->question);
}

static const Trap TRAPS[] = {
    AMOUNT_TRAPS,
    {judged_amount_never_varies, .param = TRAP_AT_TASK},
    {landmarks_tell, .param = PARAM_AT(start_m)},
    {standard_lacks_the_amount, .param = TRAP_AT_TASK},
    {question_is_jargon, .param = TRAP_AT_TASK},
    {0},
};

const Task TASK_COMPARE = {
    .form =
        {
            .name = "compare",
            .sentence =
                "Sees two scenes in a drawn order, and says which had more `of` a parameter.",
            .roles = {{"first", .key = "1", .response = "first"},
                      {"second", .key = "2", .response = "second"}},
            .options = WORD_LIST("of", "standard", "question", "interval_s", "feedback"),
            .required_options = WORD_LIST("of", "standard"),
            .unused_keys = WORD_LIST("catch_share", "max_same_answer"),
            .defaults = "{\"speed_delta_mph\": 0, \"foreperiod_s\": 0.5, \"visible_s\": 1, "
                        "\"timeout_s\": 10}",
            .guess_rate = 0.5,
            .phrases =
                {
                    [PHRASE_INSTRUCTIONS] = ("# Instructions\n"
                                             "You will see two short scenes, one after the other. "
                                             "Then you are asked:\n\n"
                                             "{question}\n\n"
                                             "Press {first} for the first scene, or {second} for "
                                             "the second. If you are not "
                                             "sure, go by your impression."),
                    [PHRASE_ANSWER_KEYS] = "{first} the first        {second} the second",
                },
            .settle = settle,
        },
    .lay_out = lay_out,
    .prove = amount_prove_scene_ends,
    .traps = TRAPS,
    .typical_rt_s = typical_rt_s,
    .begin = begin,
    .staged = staged,
    .act = act,
    .recall = recall,
    .simulate = simulate,
};
