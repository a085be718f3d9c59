// A draft methods paragraph. Each sentence comes from the stored sessions and trials.
#include "analysis/sections/sections.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"

enum { DISTINCT_LIMIT = 4, LEVELS_LISTED = 12 };

// The different things that sessions say of one matter.
typedef struct {
    size_t count;
    const char *texts[DISTINCT_LIMIT];
    bool has_more;
} Distinct;

static void distinct_note(Distinct *distinct, const char *text) {
    for (size_t i = 0; i < distinct->count; i++)
        if (strcmp(distinct->texts[i], text) == 0) return;
    if (distinct->count == DISTINCT_LIMIT)
        distinct->has_more = true;
    else
        distinct->texts[distinct->count++] = text;
}

static const char *distinct_text(Arena *arena, const Distinct *distinct) {
    Buffer text = {0};
    for (size_t i = 0; i < distinct->count; i++)
        buffer_printf(&text, "%s%s", i ? " or " : "", distinct->texts[i]);
    if (distinct->has_more) buffer_add(&text, ", among others");
    return wording_keep(arena, &text);
}

static void add_ages(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    double *ages = NEW(double, cohort->session_count);
    size_t count = 0, last_subject = SIZE_MAX;
    bool capped = false;
    for (size_t i = 0; i < cohort->session_count; i++) {
        const DatasetSession *session = cohort->sessions[i];
        for (size_t q = 0; q < cohort->study->question_count; q++) {
            const DatasetAnswer *answer = &session->answers[q];
            if (!text_same_word(cohort->study->questions[q].id, "age") || isnan(answer->number) ||
                session->subject_number == last_subject)
                continue;
            last_subject = session->subject_number;
            ages[count++] = answer->number;
            capped |= answer->number >= DATASET_OLDEST_AGE;
        }
    }
    Estimate age = stats_mean(ages, count);
    if (count > 1)
        buffer_printf(text, "The %zu who gave an age had a mean of %.1f years (SD %.1f%s). ", count,
                      age.mean, age.sd, capped ? "; ages above 89 count as 89" : "");
    free(ages);
}

static void add_subjects(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    Arena *arena = chapter->arena;
    buffer_printf(text, "The data are %s from %s in %s. ",
                  wording_count(arena, cohort->completed_count, "completed trial"),
                  wording_count(arena, cohort->subject_count, subject_noun(cohort)),
                  wording_count(arena, cohort->session_count, "session"));
    if (cohort->source == SOURCE_SIMULATED)
        buffer_add(text, "No person took part: a model gave every answer. ");
    if (cohort->source != SOURCE_SUBJECT) return;
    add_ages(chapter, text);
    size_t consented = 0;
    for (size_t i = 0; i < cohort->session_count; i++) consented += cohort->sessions[i]->consented;
    if (cohort->study->approval)
        buffer_printf(text, "The study's ethics approval is %s. ", cohort->study->approval);
    if (consented > 0 && cohort->protocol->ethics.consent_text)
        buffer_printf(text, "Consent was recorded on screen for %s. ",
                      consented == cohort->session_count
                          ? "every session"
                          : wording_count(arena, consented, "session"));
}

static const char *display_text(Arena *arena, const DatasetSitting *sitting) {
    const Apparatus *apparatus = &sitting->apparatus;
    const char *seat = "";
    if (!isnan(sitting->distance_cm))
        seat = arena_printf(arena, " from %.0f cm", sitting->distance_cm);
    return arena_printf(arena, "%s display of %d × %d pixels at %.0f Hz%s, %.0f° wide%s",
                        apparatus->calibrated ? "a calibrated" : "an uncalibrated",
                        apparatus->width_px, apparatus->height_px, apparatus->refresh_hz,
                        apparatus->synced ? "" : " without vertical sync", apparatus->fov_deg,
                        seat);
}

static void add_apparatus(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    Distinct versions = {0}, setups = {0};
    bool simulated = cohort->source == SOURCE_SIMULATED;
    for (size_t i = 0; i < cohort->session_count; i++) {
        for (size_t s = 0; s < cohort->sessions[i]->sitting_count; s++) {
            const DatasetSitting *sitting = &cohort->sessions[i]->sittings[s];
            const char *note = cohort->sessions[i]->note;
            if (sitting->row_count == 0) continue;
            distinct_note(&versions, sitting->version);
            distinct_note(&setups, !simulated ? display_text(chapter->arena, sitting)
                                   : note     ? note
                                              : "a model");
        }
    }
    buffer_printf(
        text, "Trials were run by plowlab %s%s %s. ", distinct_text(chapter->arena, &versions),
        simulated ? ", with answers from" : " on", distinct_text(chapter->arena, &setups));
}

static void add_task(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    Arena *arena = chapter->arena;
    Shown sizes = {.low = NAN, .high = NAN};
    size_t catches = 0;
    for (size_t i = 0; i < cohort->count; i++) {
        const Observation *observation = &cohort->observations[i];
        catches += observation->direction == DIRECTION_NONE;
        if (observation->direction == DIRECTION_NONE) continue;
        sizes.low = fmin(sizes.low, fabs(observation->speed_delta_mph));
        sizes.high = fmax(sizes.high, fabs(observation->speed_delta_mph));
    }
    buffer_printf(text,
                  "The subject followed a vehicle (%s) at %s, with a gap of %s, on the road %s. ",
                  shown_text(chapter, "vehicle"), shown_text(chapter, "plow_speed_mph"),
                  shown_text(chapter, "gap_m"), shown_text(chapter, "road"));
    if (catches < cohort->count) {
        bool ramps = cohort_shown(cohort, "ramp_s")->high > 0;
        buffer_printf(text, "After %s its speed changed by %s%s%s",
                      shown_text(chapter, "foreperiod_s"), number_range_text(arena, &sizes, "mph"),
                      ramps ? " over " : " at once", ramps ? shown_text(chapter, "ramp_s") : "");
        if (catches > 0)
            buffer_printf(text, ", except on catch trials (%s)",
                          wording_share(arena, catches, cohort->count));
        buffer_add(text, ". ");
    }
    Distinct keys = {0};
    for (size_t i = 0; i < cohort->session_count; i++)
        distinct_note(&keys, arena_printf(arena, "“%s” for approach and “%s” for withdrawal",
                                          cohort->sessions[i]->approach_key,
                                          cohort->sessions[i]->withdraw_key));
    buffer_printf(text, "The subject had %s to press %s%s. ", shown_text(chapter, "timeout_s"),
                  distinct_text(arena, &keys),
                  keys.count > 1 ? ", counterbalanced over subjects" : "");
}

static void add_scene(const Chapter *chapter, Buffer *text) {
    static const struct {
        const char *parameter, *words;
    } WHEN_PRESENT[] = {{"snow_mm_h", "snowfall"},
                        {"rain_mm_h", "rainfall"},
                        {"wind_mps", "wind"},
                        {"plume", "contrast lost to the plume"}};
    buffer_printf(text, "The scene had these settings: time of day %s; visibility %s; ",
                  shown_text(chapter, "time_of_day"), shown_text(chapter, "visibility_m"));
    for (size_t i = 0; i < COUNT_OF(WHEN_PRESENT); i++)
        if (cohort_shown(chapter->cohort, WHEN_PRESENT[i].parameter)->high > 0)
            buffer_printf(text, "%s %s; ", WHEN_PRESENT[i].words,
                          shown_text(chapter, WHEN_PRESENT[i].parameter));
    buffer_printf(text,
                  "paint %s; Weber contrast %s (%s than the horizon, set at: %s); rear lamps %s. ",
                  shown_text(chapter, "paint"), shown_text(chapter, "contrast"),
                  shown_text(chapter, "polarity"), shown_text(chapter, "contrast_at"),
                  shown_text(chapter, "lights"));
}

static void add_factor(const Chapter *chapter, size_t index, Buffer *text) {
    const DatasetFactor *factor = &chapter->cohort->study->factors[index];
    const Dimension *dimension = &chapter->layout->dimensions[index];
    buffer_printf(text, "%s (", dimension->name);
    if (factor->level_count > LEVELS_LISTED || factor->labels[0][0] == '{') {
        buffer_printf(text, "%zu levels", factor->level_count);
    } else {
        for (size_t level = 0; level < factor->level_count; level++)
            buffer_printf(text, "%s%s", level ? ", " : "", factor->labels[level]);
        buffer_printf(text, "%s%s", *dimension->unit ? " " : "", dimension->unit);
    }
    if (dimension->between) buffer_add(text, "; between subjects");
    if (strcmp(factor->order, "blocked") == 0) buffer_add(text, "; in counterbalanced blocks");
    buffer_add(text, ")");
}

static void add_design(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    size_t factors = cohort->study->factor_count;
    if (factors > 0) buffer_add(text, factors > 1 ? "The design crossed " : "The design varied ");
    for (size_t i = 0; i < factors; i++) {
        wording_add_separator(text, i, factors);
        add_factor(chapter, i, text);
    }
    if (factors > 0) buffer_add(text, ". ");
    if (cohort->source == SOURCE_PILOT) return; // it need not have followed the plan
    Shown planned = {.low = NAN, .high = NAN};
    for (size_t i = 0; i < cohort->session_count; i++) {
        planned.low = fmin(planned.low, cohort->sessions[i]->planned_trials);
        planned.high = fmax(planned.high, cohort->sessions[i]->planned_trials);
    }
    buffer_printf(text, "A session was planned as %s in random order",
                  number_range_text(chapter->arena, &planned, "trials"));
    if (cohort->protocol->blocks > 1)
        buffer_printf(text, " in %d blocks", cohort->protocol->blocks);
    if (cohort->protocol->practice > 0)
        buffer_printf(
            text, ", after %s with feedback",
            wording_count(chapter->arena, (size_t)cohort->protocol->practice, "practice trial"));
    buffer_add(text, ". ");
    if (cohort->protocol->adaptive) buffer_printf(text, "%s ", tracks_text(chapter));
}

static void add_analysis(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    Arena *arena = chapter->arena;
    const size_t *outcomes = cohort->outcomes;
    if (cohort->count > cohort->completed_count)
        buffer_printf(text,
                      "%s (before the onset or within %g s of it) and %s were set aside, and their "
                      "trials shown again up to %s. ",
                      wording_count(arena, outcomes[OUTCOME_EARLY], "early response"),
                      cohort->protocol->min_rt_s,
                      wording_count(arena, outcomes[OUTCOME_INTERRUPTED], "interrupted attempt"),
                      wording_count(arena, (size_t)cohort->protocol->max_repeats, "time"));
    if (chapter->time.panel_count == 0) return;
    buffer_printf(text,
                  "Time to a right answer was estimated for each subject, condition and direction "
                  "as a Kaplan–Meier mean restricted to %s s, with %s and %s as censored times. ",
                  wording_rounded(arena, chapter->conditions->limit_s),
                  wording_count(arena, outcomes[OUTCOME_TIMEOUT], "timeout"),
                  wording_count(arena, outcomes[OUTCOME_WRONG], "wrong answer"));
    bool within = false, between = false;
    for (size_t i = 0; i < chapter->layout->count; i++)
        if (chapter->layout->varied & factor_set_of(i))
            *(chapter->layout->dimensions[i].between ? &between : &within) = true;
    if (cohort->subject_count == 1) {
        buffer_add(text, "Intervals and Welch tests are over the one subject's trials.");
        return;
    }
    if (within)
        buffer_add(text, "Within subjects, 95% intervals are Cousineau–Morey's and comparisons are "
                         "paired t tests with Cohen's dz. ");
    if (between) buffer_add(text, "Groups were compared by Welch tests with Hedges' g. ");
    if (within || between)
        buffer_add(text, "P values are Holm-adjusted within each measure and direction.");
}

void section_methods(const Chapter *chapter) {
    if (chapter->cohort->completed_count == 0) return;
    Buffer text = {0};
    add_subjects(chapter, &text);
    add_apparatus(chapter, &text);
    add_task(chapter, &text);
    add_scene(chapter, &text);
    add_design(chapter, &text);
    add_analysis(chapter, &text);
    page_section_begin(chapter->page, "Draft methods");
    page_element(chapter->page, "p class=note",
                 "Made from the stored trials, so ranges are those that were shown. Add how "
                 "subjects were recruited, and check it before you use it.");
    page_element(chapter->page, "p class=methods", "%s", buffer_text(&text));
    page_section_end(chapter->page);
    buffer_release(&text);
}
