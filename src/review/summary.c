#include "review/review.h"

#include <string.h>

#include "base/memory.h"
#include "protocol/adaptive.h"
#include "protocol/saved.h"
#include "task/task.h"

// For the expected duration, as rough guesses.
static const double INSTRUCTIONS_S = 60, BREAK_S = 30, LONG_SESSION_S = 3600;

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static void tell_factor(Findings *findings, const Protocol *protocol, size_t index) {
    enum { MOST_SHOWN = 12 };
    static const char *const ORDERS[] = {"", " (blocked)", " (between subjects)"};
    const Factor *factor = &protocol->factors[index];
    Buffer levels = {0};
    for (size_t i = 0; i < factor->level_count && i < MOST_SHOWN; i++)
        buffer_printf(&levels, "%s%s%s", i ? ", " : "", factor->labels[i],
                      factor->labels[i] == protocol->reference[index] ? " (reference)" : "");
    if (factor->level_count > MOST_SHOWN)
        buffer_printf(&levels, " and %zu more", factor->level_count - MOST_SHOWN);
    findings_detail(findings, "%s%s: %s", factor->name, ORDERS[factor->order],
                    buffer_text(&levels));
    buffer_release(&levels);
}

// Each option as the task has settled it, so that a default shows.
static void tell_task(Findings *findings, const Protocol *protocol) {
    const TaskOptions *task = &protocol->task;
    if (task->source == protocol->source) return;
    findings_add(findings, FINDING_RESULT, "Task", "%s", task->form->name);
    if (task->question) findings_detail(findings, "\"%s\"", task->question);
    if (task->low < task->high)
        findings_detail(findings, "answers from %g to %g, with arrows in steps of %g", task->low,
                        task->high, task->step);
    if (task->flicker_hz > 0)
        findings_detail(findings, "flicker at %g Hz, which needs a display at a multiple of %g Hz",
                        task->flicker_hz, 2 * task->flicker_hz);
    if (task->save_as) findings_detail(findings, "the mean is saved as \"%s\"", task->save_as);
}

static void tell_saved_values(Findings *findings, const Protocol *protocol) {
    Arena arena = {0};
    for (const Setting *const *use = saved_uses(protocol, &arena); *use; use++)
        findings_add(findings, FINDING_RESULT, "Needs",
                     "each subject's saved \"%s\", for %s; it was checked at its default",
                     (*use)->saved, (*use)->info->name);
    arena_release(&arena);
}

static void tell_adaptive(Findings *findings, const Design *design) {
    const Adaptive *adaptive = design_protocol(design)->adaptive;
    if (!adaptive) return;
    Buffer method = {0};
    if (adaptive->method == ADAPTIVE_STAIRCASE)
        buffer_printf(&method, "%d-down %d-up staircase", adaptive->down, adaptive->up);
    else
        buffer_add(&method, "QUEST+");
    int tracks = design_track_count(design);
    double unit = setting_converted(&(Setting){adaptive->param, .alias = adaptive->alias}, 1);
    findings_add(findings, FINDING_RESULT, "Adaptive",
                 "%d %s track%s of %d trials, on %s from %g to %g", tracks, buffer_text(&method),
                 plural((size_t)tracks), adaptive->trials,
                 adaptive->alias ? adaptive->alias->name : adaptive->param->name,
                 adaptive->low / unit, adaptive->high / unit);
    if (adaptive->seeks_equality) findings_detail(findings, "seeking the point of equality");
    buffer_release(&method);
}

static void tell_trials(Findings *findings, const Design *design, const Plan *plan) {
    const Protocol *protocol = plan->protocol;
    size_t trials = plan->count - plan->practice_count;
    findings_add(findings, FINDING_RESULT, "Trials", "%zu main trial%s in %d block%s", trials,
                 plural(trials), protocol->blocks, plural((size_t)protocol->blocks));
    if (!protocol->adaptive)
        findings_detail(findings, "%d of each condition%s", protocol->repetitions,
                        protocol->repetitions %
                                (protocol->blocks / design_rotation(design).block_kinds)
                            ? ", which does not divide evenly among the blocks"
                            : "");
    size_t catches = 0;
    for (size_t i = plan->practice_count; i < plan->count; i++)
        catches += task_answer(protocol, &plan->trials[i].params) == ANSWER_CATCH;
    if (protocol->catch_share > 0)
        findings_detail(findings, "%zu catch trial%s among them", catches, plural(catches));
    if (protocol->max_same_answer)
        findings_detail(findings, "at most %d in a row with the same answer",
                        protocol->max_same_answer);
    if (protocol->practice_accuracy > 0)
        findings_add(findings, FINDING_RESULT, "Practice",
                     "%d trial%s, run up to %d times until %g%% are correct", protocol->practice,
                     plural(plan->practice_count), protocol->max_practice_rounds,
                     100 * protocol->practice_accuracy);
    else if (protocol->practice)
        findings_add(findings, FINDING_RESULT, "Practice", "%d trial%s", protocol->practice,
                     plural(plan->practice_count));
}

static void tell_counterbalancing(Findings *findings, const Design *design) {
    const Protocol *protocol = design_protocol(design);
    Rotation rotation = design_rotation(design);
    Buffer keys = {0};
    for (size_t i = 0; i < protocol->control_count; i++)
        buffer_printf(&keys, "%s%s for %s", i ? ", " : "", protocol->controls[i].name,
                      protocol->task.form->roles[i].name);
    findings_add(findings, FINDING_RESULT, "Keys", "%s%s", buffer_text(&keys),
                 protocol->counterbalance_keys ? "; swapped for half of the subjects" : "");
    buffer_release(&keys);
    if (rotation.subjects > 1)
        findings_add(findings, FINDING_RESULT, "Subjects",
                     "balanced in multiples of %lld (%d group%s x %d block order%s "
                     "x %d key mapping%s)",
                     rotation.subjects, rotation.groups, plural((size_t)rotation.groups),
                     rotation.block_orders, plural((size_t)rotation.block_orders),
                     rotation.key_mappings, plural((size_t)rotation.key_mappings));
}

static void tell_duration(Findings *findings, const Plan *plan) {
    double expected_s = INSTRUCTIONS_S + BREAK_S * (plan->protocol->blocks - 1), slack_s = 0;
    for (size_t i = 0; i < plan->count; i++) {
        const Params *params = &plan->trials[i].params;
        double response_s = fmin(task_of(plan->protocol)->typical_rt_s(params), params->timeout_s);
        Timeline timeline = task_timeline(plan->protocol, &plan->trials[i], 0);
        expected_s += timeline_lead_s(&timeline) + response_s + plan->protocol->pause_s;
        slack_s += params->timeout_s - response_s;
    }
    findings_add(findings, FINDING_RESULT, "Duration",
                 "about %.0f min with instructions and breaks; %.0f min if every "
                 "trial times out",
                 ceil(expected_s / 60), ceil((expected_s + slack_s) / 60));
    if (expected_s > LONG_SESSION_S)
        findings_warning(findings,
                         "a session would take over an hour. Lower repetitions, or make a factor "
                         "between subjects.");
}

static void tell_ethics(Findings *findings, const Ethics *ethics) {
    if (ethics->approval)
        findings_add(findings, FINDING_RESULT, "Approval", "%s", ethics->approval);
    if (ethics->consent_text)
        findings_add(findings, FINDING_RESULT, "Consent", "version %s", ethics->consent_version);
    if (ethics->question_count)
        findings_add(findings, FINDING_RESULT, "Questions", "%s", ethics->questions[0].id);
    for (size_t i = 1; i < ethics->question_count; i++)
        findings_detail(findings, "%s", ethics->questions[i].id);
}

// Whether this is the first time that it has come up. `seen` ends with a NULL.
static bool is_new(const void **seen, const void *asset) {
    while (*seen && *seen != asset) seen++;
    bool first_time = !*seen;
    *seen = asset;
    return first_time;
}

static void tell_road(Findings *findings, const Stage *stage) {
    findings_add(findings, FINDING_RESULT, "Road", "%s, %.1f km%s", stage->params.road,
                 road_length_m(stage->road) / 1000, road_is_loop(stage->road) ? ", a loop" : "");
    if (*road_note(stage->road)) findings_detail(findings, "%s", road_note(stage->road));
}

static void tell_vehicle(Findings *findings, const Stage *stage) {
    Buffer description = {0};
    vehicle_describe(&description, stage->vehicle);
    findings_add(findings, FINDING_RESULT, "Vehicle", "%s: %s", stage->params.vehicle,
                 buffer_text(&description));
    buffer_release(&description);
}

typedef void (*Teller)(Findings *findings, const Stage *stage);

// What reading made of the researcher's files, so that a wrong guess shows. A teller may be NULL.
static void tell_each_asset(Findings *findings, const Design *design, Teller of_road,
                            Teller of_vehicle) {
    size_t count = design_condition_count(design);
    const void **seen = NEW(const void *, 2 * count + 1);
    for (size_t i = 0; i < count; i++) {
        Condition condition = design_condition(design, i);
        Stage stage = design_stage(design, &condition.typical);
        if (of_road && is_new(seen, stage.road)) of_road(findings, &stage);
        if (of_vehicle && is_new(seen, stage.vehicle) && params_have_vehicle(&stage.params) &&
            strcmp(stage.params.vehicle, "plow") != 0)
            of_vehicle(findings, &stage);
    }
    free((void *)seen);
}

static void warn_of_stance(Findings *findings, const Stage *stage) {
    Buffer doubt = {0};
    vehicle_doubt_stance(&doubt, stage->vehicle);
    if (doubt.length)
        findings_warning(findings, "%s: %s", stage->params.vehicle, buffer_text(&doubt));
    buffer_release(&doubt);
}

void review_stances(const Design *design, Findings *findings) {
    tell_each_asset(findings, design, NULL, warn_of_stance);
}

// A bundled road's name has no extension.
static void note_own_road(Findings *findings, const Stage *stage) {
    if (strchr(stage->params.road, '.') && *road_note(stage->road))
        findings_message(findings, "%s: %s", stage->params.road, road_note(stage->road));
}

void review_own_roads(const Design *design, Findings *findings) {
    tell_each_asset(findings, design, note_own_road, NULL);
}

bool review_summary(const Design *design, Findings *findings, Error *error) {
    const Protocol *protocol = design_protocol(design);
    Plan *plan = plan_create(design, 1, 0, error);
    if (!plan) return false;
    findings_result(findings, "%s%s%s\n", protocol->name,
                    json_member(protocol->source, "title") ? ": " : "",
                    json_member(protocol->source, "title") ? protocol->title : "");
    tell_task(findings, protocol);
    tell_saved_values(findings, protocol);
    size_t conditions = design_condition_count(design);
    findings_add(findings, FINDING_RESULT, "Design", "%zu condition%s", conditions,
                 plural(conditions));
    for (size_t i = 0; i < protocol->factor_count; i++) tell_factor(findings, protocol, i);
    for (size_t i = 0; i < protocol->row_label_count; i++)
        findings_detail(findings, "%s: a label in the export, which sets nothing",
                        protocol->row_labels[i].name);
    tell_adaptive(findings, design);
    tell_trials(findings, design, plan);
    tell_counterbalancing(findings, design);
    tell_each_asset(findings, design, tell_road, tell_vehicle);
    tell_ethics(findings, &protocol->ethics);
    tell_duration(findings, plan);
    plan_destroy(plan);
    return true;
}
