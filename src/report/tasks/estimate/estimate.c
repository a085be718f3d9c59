// A number in answer to a question: the result is its bias, where there is a truth to set it by.
#include "report/tasks/magnitude/magnitude.h"

static void read_detail(const Protocol *protocol, const TrialRecord *record, void *detail) {
    const Setting *of = &protocol->task.of;
    *(MagnitudeDetail *)detail = (MagnitudeDetail){
        of->info ? setting_value_in(of, &record->trial.params) : NAN, record->estimate};
}

static void analyse(Chapter *chapter) {
    Arena *arena = chapter->arena;
    const TaskOptions *task = &chapter->cohort->protocol->task;
    const char *of = task->of.info ? setting_name(&task->of) : "";
    const Magnitudes *own = magnitude_analyse(
        chapter,
        (Magnitudes){
            "estimate", arena_printf(arena, "true %s", wording_name(arena, of)), wording_unit(of),
            measure_decimals_for((task->high - task->low) / 3), "estimate",
            .truth_in_r =
                task->of.info ? measure_column_in_r(arena, task->of.info->name, &task->of) : NULL},
        "error");
    chapter_add_headline(
        chapter, (Headline){.comparison = own->ratio       ? own->ratio
                                          : own->has_truth ? own->error
                                                           : own->answer,
                            .question = arena_printf(arena, "“%s” %s", task->question,
                                                     own->ratio       ? "The answer over the truth"
                                                     : own->has_truth ? "The answer less the truth"
                                                                      : "The mean answer"),
                            .note = own->ratio ? "A mean above 1 is an overestimate." : NULL,
                            .aside = magnitude_aside});
}

static void describe_trial(const Chapter *chapter, Buffer *text) {
    const TaskOptions *task = &chapter->cohort->protocol->task;
    describe_following(chapter, text);
    buffer_printf(
        text,
        "The scene lasted %s. The subject was then asked “%s” and had %s to give a number "
        "from %g to %g. ",
        parameter_text(chapter, "visible_s"), task->question, parameter_text(chapter, "timeout_s"),
        task->low, task->high);
}

static bool pools(const Protocol *protocol, const Dimension *dimension) {
    return dimension->param && dimension->param == protocol->task.of.info;
}

const ReportTask REPORT_ESTIMATE = {
    .name = "estimate",
    .details = {sizeof(MagnitudeDetail), read_detail},
    .layout = {.pools = pools},
    .analyse = analyse,
    .write_sections = magnitude_write_sections,
    .describe_trial = describe_trial,
    .describe_measures = magnitude_describe_measures,
};
