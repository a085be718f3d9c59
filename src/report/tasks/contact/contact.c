// A press at the moment of an unseen contact: the result is how early or late it comes.
#include "report/tasks/magnitude/magnitude.h"

static void read_detail(const Protocol *protocol, const TrialRecord *record, void *detail) {
    (void)protocol;
    *(MagnitudeDetail *)detail =
        (MagnitudeDetail){record->contact_s, record->contact_s + record->contact_error_s};
}

static void analyse(Chapter *chapter) {
    const Magnitudes *own =
        magnitude_analyse(chapter,
                          (Magnitudes){"time to the press", "time to contact", "s", 2,
                                       "rt_ms / 1000", .truth_in_r = "contact_s"},
                          "contact_error_s");
    if (!own->has_truth) return;
    chapter->timed.comparison = own->error;
    chapter_add_headline(
        chapter, (Headline){.comparison = own->error,
                            .question = own->error->has_differences
                                            ? "How much later the driver expects contact"
                                            : "When the driver expects contact, against the truth",
                            .note = "Each mean is the press less the true contact, so a positive "
                                    "one is too late.",
                            .aside = magnitude_aside});
}

static void describe_trial(const Chapter *chapter, Buffer *text) {
    Shown times = {0};
    for (size_t i = 0; i < chapter->cohort->count; i++)
        shown_note_number(
            &times, ((const MagnitudeDetail *)chapter->cohort->observations[i].detail)->truth);
    describe_following(chapter, text);
    buffer_printf(text,
                  "After %s the vehicle vanished, %s before it would have reached the eye. The "
                  "subject had %s to press %s at the moment of that contact. ",
                  parameter_drawn_text(chapter, "foreperiod_s"),
                  shown_numbers_text(chapter->arena, &times, "s"),
                  parameter_text(chapter, "timeout_s"), keys_text(chapter, 0));
}

// These set the true time, over which the power law is fitted.
static bool pools(const Protocol *protocol, const Dimension *dimension) {
    (void)protocol;
    return dimension_sets(dimension, PARAM_AT(gap_m)) ||
           dimension_sets(dimension, PARAM_AT(own_speed_mph)) ||
           dimension_sets(dimension, PARAM_AT(plow_speed_mph));
}

const ReportTask REPORT_CONTACT = {
    .name = "contact",
    .details = {sizeof(MagnitudeDetail), read_detail},
    .layout = {.pools = pools},
    .analyse = analyse,
    .write_sections = magnitude_write_sections,
    .describe_trial = describe_trial,
    .describe_measures = magnitude_describe_measures,
};
