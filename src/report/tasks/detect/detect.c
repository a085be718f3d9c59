// One key for any change: the result is how soon it is pressed, and how often.
#include "report/tasks/speeded/speeded.h"

static const ComparisonPanel *panel_on(const Comparison *c, Side side) {
    return &c->panels[c->panels[0].side == side ? 0 : 1];
}

static const char *hits_and_looming(const Chapter *chapter, Side side, size_t row) {
    const SpeededResults *own = chapter->own;
    Arena *arena = chapter->arena;
    double looming = panel_on(own->looming, side)->estimates[row].mean;
    const char *hits = wording_fixed(arena, panel_on(own->accuracy, side)->estimates[row].mean, 0);
    if (isnan(looming)) return arena_printf(arena, "%s%% hits", hits);
    return arena_printf(arena, "%s%% hits, at %s mrad/s", hits,
                        measure_text(arena, &MEASURE_LOOMING, looming));
}

static void analyse(Chapter *chapter) {
    Arena *arena = chapter->arena;
    Measure hits = MEASURE_ACCURACY;
    hits.key = hits.name = "hits";
    const SpeededResults *own = speeded_analyse(chapter, &hits);
    const Tally *tally = &chapter->cohort->tally;
    if (tally->completed > 0 && tally_catches(tally) == 0)
        chapter_caution(chapter, "no catch trials",
                        "There were no catch trials, so a press without seeing anything cannot be "
                        "told from a hit.");
    if (own->thresholds) return;
    chapter->timed.comparison = own->time;
    chapter_add_headline(
        chapter,
        (Headline){.comparison = own->time,
                   .question =
                       arena_printf(arena, "%s to respond when %s changes speed %s",
                                    own->time->has_differences ? "Extra time" : "Time",
                                    vehicle_text(chapter), speeded_changes_text(chapter, false)),
                   .note = tally_catches(tally) == 0
                               ? "This includes the time to press the key."
                               : arena_printf(arena,
                                              "This includes the time to press the key. There were "
                                              "false alarms on %s of the catch trials.",
                                              wording_percent(arena, tally_false_alarms(tally))),
                   .aside = hits_and_looming,
                   .doubt = speeded_doubt});
}

static void write_sections(const Chapter *chapter) {
    const SpeededResults *own = chapter->own;
    if (own->thresholds) section_tracks(chapter, own->thresholds);
    section_reaction_time(chapter, !own->thresholds);
    section_accuracy(chapter, "Hits and false alarms",
                     "A hit is a press between the change and the timeout.");
    section_looming(chapter);
    section_sensitivity(chapter);
    section_distributions(chapter);
    section_distance_closed(chapter, false);
    section_psychometric(chapter);
}

static void describe_trial(const Chapter *chapter, Buffer *text) {
    speeded_describe_change(chapter, text);
    buffer_printf(text, "The subject had %s to press %s on seeing any change. ",
                  parameter_text(chapter, "timeout_s"), keys_text(chapter, 0));
}

static bool pools(const Protocol *protocol, const Dimension *dimension) {
    (void)protocol;
    return dimension_sets(dimension, PARAM_AT(plow_speed_mph));
}

const ReportTask REPORT_DETECT = {
    .name = "detect",
    .details = {sizeof(SpeededDetail), speeded_read},
    .layout = {.parts_directions = true, .pools = pools},
    .right_answers = "hits",
    .analyse = analyse,
    .write_sections = write_sections,
    .describe_trial = describe_trial,
    .describe_measures = speeded_describe_measures,
};
