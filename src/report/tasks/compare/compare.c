// Which of two scenes had more: the result is the level at which the test looks like the standard.
#include "report/sections/sections.h"

#include "protocol/adaptive.h"

typedef struct {
    double level;                    // of the test, in the unit that the task names it in
    double chose_test, chose_second; // 1, 0, or NAN for a timeout
} CompareDetail;

typedef struct {
    const Curves *curves; // NULL without three levels of the test
    const Comparison *equality, *just_noticeable;
    const Comparison *tracks; // NULL without any
    const Comparison *test_chosen, *second_chosen;
} CompareResults;

// NAN where the standard has no value of its own.
static double usual_standard(const TaskOptions *task) {
    const Setting *setting = settings_find(task->standard, task->of.info);
    return setting && setting->is_number ? setting->draw.middle / setting_converted(&task->of, 1)
                                         : NAN;
}

// Where the standard is drawn, the test is scaled as if it had met the usual one.
static void read_detail(const Protocol *protocol, const TrialRecord *record, void *detail) {
    double level = setting_value_in(&protocol->task.of, &record->trial.params);
    double usual = usual_standard(&protocol->task), met = record->standard_value;
    if (fabs(met - usual) > 1e-6)
        level = met > 0 && usual > 0 ? level * usual / met : level + usual - met;
    double chose_test = record->chose_test;
    *(CompareDetail *)detail = (CompareDetail){
        level, chose_test, record->test_interval == 2 ? chose_test : 1 - chose_test};
}

static const CompareDetail *detail_of(const Observation *trial) {
    return trial->detail;
}

static double level(const Observation *trial) {
    return detail_of(trial)->level;
}

static double chose_test(const Observation *trial) {
    return detail_of(trial)->chose_test;
}

static double percent_test(const Observation *trial) {
    return 100 * chose_test(trial);
}

static double percent_second(const Observation *trial) {
    return 100 * detail_of(trial)->chose_second;
}

static const CurveFit *fit_of(const SubjectTrials *own) {
    return curves_own(own->measure->context, own->row, SIDE_ALL, own->subject);
}

static double equality(const SubjectTrials *own) {
    return own->measure->logarithmic ? log10(fit_of(own)->threshold) : fit_of(own)->threshold;
}

static double just_noticeable(const SubjectTrials *own) {
    return fit_of(own)->just_noticeable;
}

static void warn_of_missing_fits(Chapter *chapter, const Curves *curves) {
    size_t total = 0, missing = 0;
    for (size_t row = 0; row < curves->breakdown->grouping->count; row++) {
        for (size_t s = 0; s < chapter->cohort->subject_count; s++) {
            const CurveFit *fit = curves_own(curves, row, SIDE_ALL, s);
            total += fit->trial_count > 0;
            missing += fit->trial_count > 0 && !fit->curve.is_inside;
        }
    }
    if (missing > 0)
        chapter_caution(chapter, "missing fits",
                        "%zu of %s had no trend, or put the point of equality beyond the levels "
                        "shown. They are left out, so a large shift may be understated.",
                        missing, wording_count(chapter->arena, total, "fit"));
}

static const char *equality_in_r(Arena *arena, const TaskOptions *task, bool in_ratios) {
    double usual = usual_standard(task);
    return arena_printf(arena, "equality(%s, usual = %s, on_scale = %s)",
                        measure_column_in_r(arena, task->of.info->name, &task->of),
                        isnan(usual) ? "NA" : arena_printf(arena, "%.12g", usual),
                        in_ratios ? "log10" : "identity");
}

static void fit_curves(Chapter *chapter, CompareResults *own) {
    const TaskOptions *task = &chapter->cohort->protocol->task;
    const char *of = setting_name(&task->of), *unit = wording_unit(of);
    CurveDef def = {.parameter = of,
                    .level_of = level,
                    .score_of = chose_test,
                    .finds_equality = true,
                    .first = SIDE_ALL,
                    .last = SIDE_ALL};
    if (!curve_def_measure(&def, chapter->cohort, true)) return;
    own->curves = chapter_fit_curves(chapter, &def);
    int decimals = measure_decimals_for(def.high - def.low);
    bool in_ratios = def.is_logarithmic;
    own->equality = chapter_compare(
        chapter,
        &(Measure){"pse", "point of equality", unit, decimals, MEASURE_UNBOUNDED,
                   .logarithmic = in_ratios, .context = own->curves, .of_subject = equality,
                   .in_r = equality_in_r(chapter->arena, task, in_ratios), .r_piece = "equality"},
        SIDE_ALL, SIDE_ALL);
    own->just_noticeable = chapter_compare(
        chapter,
        &(Measure){in_ratios ? "jnd_percent" : "jnd", "just-noticeable difference",
                   in_ratios ? "%" : unit, in_ratios ? 1 : decimals, .high = INFINITY,
                   .context = own->curves, .of_subject = just_noticeable},
        SIDE_ALL, SIDE_ALL);
}

static const char *noticeable_text(const Chapter *chapter, Side side, size_t row) {
    const CompareResults *own = chapter->own;
    Arena *arena = chapter->arena;
    Interval ends = curves_own(own->curves, row, side, 0)->threshold_interval;
    if (chapter->cohort->subject_count == 1 && !isnan(ends.low + ends.high))
        return arena_printf(arena, "this subject's fit: %s to %s", wording_rounded(arena, ends.low),
                            wording_rounded(arena, ends.high));
    if (isnan(own->just_noticeable->panels[0].estimates[row].mean)) return NULL;
    return arena_printf(arena, "just noticeable: %s",
                        comparison_mean_text(arena, own->just_noticeable, 0, row));
}

static void add_equality_headline(Chapter *chapter, const Comparison *comparison, bool is_fitted) {
    Arena *arena = chapter->arena;
    const TaskOptions *task = &chapter->cohort->protocol->task;
    const char *of = setting_name(&task->of);
    const char *standard =
        wording_with_unit(arena, wording_brief(arena, usual_standard(task), 4), wording_unit(of));
    chapter_add_headline(
        chapter,
        (Headline){.comparison = comparison,
                   .question = arena_printf(arena, "The %s that looks like the standard's %s",
                                            wording_name(arena, of), standard),
                   .note = "A higher point of equality means that the scene looked like "
                           "less, and so needed more to match.",
                   .aside = is_fitted ? noticeable_text : NULL});
}

static void analyse(Chapter *chapter) {
    CompareResults *own = ARENA_NEW(chapter->arena, CompareResults, 1);
    const Cohort *cohort = chapter->cohort;
    chapter->own = own;
    own->test_chosen = chapter_compare(chapter,
                                       &(Measure){"chose_test", "choices of the test",
                                                  MEASURE_IN_PERCENT, .of_trial = percent_test,
                                                  .in_r = "as.numeric(chose_test == \"true\")"},
                                       SIDE_ALL, SIDE_ALL);
    own->second_chosen = chapter_compare(chapter,
                                         &(Measure){"chose_second", "choices of the second scene",
                                                    MEASURE_IN_PERCENT, .of_trial = percent_second},
                                         SIDE_ALL, SIDE_ALL);
    chapter_add_overview(chapter, own->test_chosen);
    chapter_add_overview(chapter, own->second_chosen);
    caution_of_unanswered(chapter);
    if (!cohort->adaptive || cohort->adaptive->seeks_equality) fit_curves(chapter, own);
    if (cohort->adaptive) {
        own->tracks = tracks_compare_thresholds(chapter);
        if (cohort->adaptive->seeks_equality)
            add_equality_headline(chapter, own->tracks, false);
        else
            tracks_add_headline(chapter, own->tracks);
        return;
    }
    if (own->curves) {
        warn_of_missing_fits(chapter, own->curves);
        add_equality_headline(chapter, own->equality, true);
    }
    if (chapter->headline_count > 0) return;
    chapter_add_headline(chapter,
                         (Headline){.comparison = own->test_chosen,
                                    .question = "How often the test was chosen over the standard",
                                    .note = "A point of equality needs three or more levels "
                                            "of the test, on both sides of it."});
}

static void section_equality(const Chapter *chapter) {
    const CompareResults *own = chapter->own;
    Html *html = chapter->html;
    html_section_begin(html, "Point of equality",
                       own->tracks ? "fitted to the tracks' trials" : NULL);
    html_element(html, "p",
                 "Each subject's choices are fitted with a cumulative normal function of the %s%s. "
                 "The point of equality is where the test is chosen half of the time.",
                 own->curves->def.is_logarithmic ? "logarithm of the " : "",
                 wording_name(chapter->arena, own->curves->def.parameter));
    note_reference(chapter);
    curves_plot(html, own->curves, "choices of the test");
    comparison_show(html, own->equality, "Point of equality");
    curves_subject_table(html, own->curves);
    html_section_end(html);
    if (!own->just_noticeable->has_values) return;
    html_section_begin(html, "Just-noticeable difference", "how finely the scenes were told apart");
    html_element(html, "p",
                 "This is the step from the point of equality to where the test would be chosen "
                 "75%% of the time, were there no lapses. A subject whose choices jump from one "
                 "level to the next has none.");
    comparison_show(html, own->just_noticeable, "Just-noticeable difference");
    html_section_end(html);
}

static void write_sections(const Chapter *chapter) {
    const CompareResults *own = chapter->own;
    if (!own->test_chosen->has_values) return;
    if (own->tracks) section_tracks(chapter, own->tracks);
    if (own->curves) section_equality(chapter);
    bool leads =
        chapter->headline_count > 0 && chapter->headlines[0].comparison == own->test_chosen;
    html_section_begin(chapter->html, "Choices",
                       leads ? NULL : "of the test, and of the second scene");
    note_pooling(chapter);
    comparison_show(chapter->html, own->test_chosen, "Choices of the test");
    html_element(chapter->html, "p",
                 "The test came first as often as second. A subject who favours one of them "
                 "flattens their curve, which widens the just-noticeable difference.");
    comparison_show(chapter->html, own->second_chosen, "Choices of the second scene");
    html_section_end(chapter->html);
}

static void describe_trial(const Chapter *chapter, Buffer *text) {
    Arena *arena = chapter->arena;
    const TaskOptions *task = &chapter->cohort->protocol->task;
    describe_following(chapter, text);
    buffer_printf(text,
                  "Each trial showed two scenes of %s, %g s apart and in a drawn order. One was "
                  "the test, as described here. The other was a standard with ",
                  parameter_text(chapter, "visible_s"), task->interval_s);
    for (size_t i = 0; i < task->standard->count; i++) {
        wording_add_separator(text, i, task->standard->count);
        buffer_add(text, setting_text(chapter, &task->standard->items[i]));
    }
    buffer_printf(text, ". The subject was asked “%s” and had %s to press %s. ", task->question,
                  parameter_text(chapter, "timeout_s"),
                  arena_printf(arena, "%s for the first or %s for the second",
                               keys_text(chapter, 0), keys_text(chapter, 1)));
}

static void describe_measures(const Chapter *chapter, Buffer *text) {
    const CompareResults *own = chapter->own;
    if (!own->curves) return;
    buffer_printf(text,
                  "For each subject and condition, the share of choices of the test was fitted by "
                  "maximum likelihood with a cumulative normal function of the %slevel, with 2%% "
                  "lapses at each end and without timeouts. Its 50%% point is the point of "
                  "subjective equality, and the step from there to 75%% is the just-noticeable "
                  "difference. Their intervals are by profile likelihood. ",
                  own->curves->def.is_logarithmic ? "logarithm of the " : "");
}

static bool pools(const Protocol *protocol, const Dimension *dimension) {
    return dimension->param == protocol->task.of.info;
}

const ReportTask REPORT_COMPARE = {
    .name = "compare",
    .details = {sizeof(CompareDetail), read_detail},
    .layout = {.pools = pools, .needs_pooling = true},
    .analyse = analyse,
    .write_sections = write_sections,
    .describe_trial = describe_trial,
    .describe_measures = describe_measures,
};
