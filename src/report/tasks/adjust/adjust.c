// A parameter that the subject sets: the result is the mean setting, and how much it varies.
#include "report/sections/sections.h"

#include "base/memory.h"

typedef struct {
    double setting;
    bool started_high, at_limit;
} AdjustDetail;

typedef struct {
    const Comparison *setting, *spread, *start_effect;
} AdjustResults;

static void read_detail(const Protocol *protocol, const TrialRecord *record, void *detail) {
    const TaskOptions *task = &protocol->task;
    double room = fmin(record->setting - task->low, task->high - record->setting);
    *(AdjustDetail *)detail =
        (AdjustDetail){record->setting, record->start_setting > (task->low + task->high) / 2,
                       room < task->step / 2};
}

static const AdjustDetail *detail_of(const Observation *trial) {
    return trial->detail;
}

static double setting(const Observation *trial) {
    return detail_of(trial)->setting;
}

static Estimate settings_from(TrialSet set, bool low_starts, bool high_starts) {
    double *values = NEW(double, set.count);
    for (size_t i = 0; i < set.count; i++) {
        const AdjustDetail *detail = detail_of(set.trials[i]);
        values[i] = (detail->started_high ? high_starts : low_starts) ? detail->setting : NAN;
    }
    Estimate estimate = stats_mean(values, set.count);
    free(values);
    return estimate;
}

static double spread(const SubjectTrials *own) {
    return settings_from(own->trials, true, true).sd;
}

static double start_effect(const SubjectTrials *own) {
    return settings_from(own->trials, false, true).mean -
           settings_from(own->trials, true, false).mean;
}

static const char *spread_text(const Chapter *chapter, Side side, size_t row) {
    (void)side;
    const AdjustResults *own = chapter->own;
    if (isnan(own->spread->panels[0].estimates[row].mean)) return NULL;
    return arena_printf(chapter->arena, "spread %s",
                        comparison_mean_text(chapter->arena, own->spread, 0, row));
}

static void warn_of_limits(Chapter *chapter) {
    const Cohort *cohort = chapter->cohort;
    size_t count = 0;
    for (size_t i = 0; i < cohort->count; i++)
        count += detail_of(&cohort->observations[i])->at_limit;
    if (count > 0)
        chapter_caution(
            chapter, "settings at a limit",
            "%zu of %s lay at an end of the range. They count there, though the "
            "subject may have wanted to go further.",
            count,
            wording_count(chapter->arena, cohort->tally.outcomes[OUTCOME_ANSWERED], "setting"));
}

static void analyse(Chapter *chapter) {
    Arena *arena = chapter->arena;
    const TaskOptions *task = &chapter->cohort->protocol->task;
    const char *parameter = setting_name(&task->parameter), *unit = wording_unit(parameter);
    int decimals = measure_decimals_for(task->high - task->low);
    AdjustResults *own = ARENA_NEW(arena, AdjustResults, 1);
    chapter->own = own;
    own->setting = chapter_compare(chapter,
                                   &(Measure){"setting", "setting", unit, decimals, task->low,
                                              task->high, .of_trial = setting, .in_r = "setting"},
                                   SIDE_ALL, SIDE_ALL);
    own->spread = chapter_compare(
        chapter,
        &(Measure){"spread", "spread", unit, decimals, .high = INFINITY, .of_subject = spread},
        SIDE_ALL, SIDE_ALL);
    own->start_effect =
        chapter_compare(chapter,
                        &(Measure){"start_effect", "effect of the start", unit, decimals,
                                   MEASURE_UNBOUNDED, .of_subject = start_effect},
                        SIDE_ALL, SIDE_ALL);
    chapter_add_overview(chapter, own->setting);
    caution_of_unanswered(chapter);
    warn_of_limits(chapter);
    chapter_add_headline(
        chapter,
        (Headline){.comparison = own->setting,
                   .question = arena_printf(arena, "The %s that subjects set",
                                            wording_name(arena, parameter)),
                   .note = task->save_as
                               ? arena_printf(arena, "Each subject's own mean was kept as “%s”.",
                                              task->save_as)
                               : NULL,
                   .aside = spread_text});
}

static void write_sections(const Chapter *chapter) {
    const AdjustResults *own = chapter->own;
    Html *html = chapter->html;
    if (!own->setting->has_values) return;
    html_section_begin(html, "Settings", NULL);
    html_element(html, "p", "Subjects were told: “%s”", chapter->cohort->protocol->task.question);
    note_reference(chapter);
    comparison_show(html, own->setting, "Setting");
    html_section_end(html);
    if (!own->spread->has_values) return;
    html_section_begin(html, "Spread", "how consistent the settings were");
    html_element(html, "p", "This is the standard deviation of each subject's settings.");
    comparison_show(html, own->spread, "Spread");
    if (own->start_effect->has_values)
        html_element(html, "p",
                     "Settings lean toward where they start. This is each subject's mean from a "
                     "high start, less that from a low one. It adds to the spread, and cancels in "
                     "the mean when both starts are equally common.");
    comparison_table(html, own->start_effect, "Effect of the start");
    html_section_end(html);
}

static void describe_trial(const Chapter *chapter, Buffer *text) {
    Arena *arena = chapter->arena;
    const TaskOptions *task = &chapter->cohort->protocol->task;
    const char *parameter = setting_name(&task->parameter);
    describe_following(chapter, text);
    if (task->flicker_hz > 0)
        buffer_printf(text, "The vehicle alternated with what lay behind it at %g Hz. ",
                      task->flicker_hz);
    buffer_printf(
        text,
        "The subject was told “%s” They had %s to set the %s between %s and %s in steps of "
        "%g, with %s and %s, and to accept it with %s. Settings began at a drawn place in "
        "the lower or the upper third of the range. ",
        task->question, parameter_text(chapter, "timeout_s"), wording_name(arena, parameter),
        wording_brief(arena, task->low, 4),
        wording_with_unit(arena, wording_brief(arena, task->high, 4), wording_unit(parameter)),
        task->step, keys_text(chapter, 0), keys_text(chapter, 1), keys_text(chapter, 2));
}

static void describe_measures(const Chapter *chapter, Buffer *text) {
    (void)chapter;
    buffer_add(text, "We took the mean and the standard deviation of each subject's accepted "
                     "settings in each condition. ");
}

const ReportTask REPORT_ADJUST = {
    .name = "adjust",
    .details = {sizeof(AdjustDetail), read_detail},
    .analyse = analyse,
    .write_sections = write_sections,
    .describe_trial = describe_trial,
    .describe_measures = describe_measures,
};
