// A draft methods paragraph. Each sentence comes from the stored sessions and trials.
#include "report/sections/sections.h"

#include <string.h>

#include "base/memory.h"
#include "base/text.h"
#include "protocol/adaptive.h"

enum { LEVELS_LISTED = 12 };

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
                  wording_count(arena, cohort->tally.completed, "completed trial"),
                  wording_count(arena, cohort->subject_count, cohort_subject_noun(cohort)),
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
    Shown versions = {0}, setups = {0};
    bool simulated = cohort->source == SOURCE_SIMULATED;
    for (size_t i = 0; i < cohort->session_count; i++) {
        for (size_t s = 0; s < cohort->sessions[i]->sitting_count; s++) {
            const DatasetSitting *sitting = &cohort->sessions[i]->sittings[s];
            const char *note = cohort->sessions[i]->note;
            if (sitting->row_count == 0) continue;
            shown_note_text(&versions, chapter->arena, sitting->version);
            shown_note_text(&setups, chapter->arena,
                            !simulated ? display_text(chapter->arena, sitting)
                            : note     ? note
                                       : "a model");
        }
    }
    buffer_printf(
        text, "Trials were run by plowlab %s%s %s. ", shown_texts_text(chapter->arena, &versions),
        simulated ? ", with answers from" : " on", shown_texts_text(chapter->arena, &setups));
}

const char *vehicle_text(const Chapter *chapter) {
    const char *vehicle = parameter_text(chapter, "vehicle");
    if (strcmp(vehicle, "plow") == 0) return "the plow";
    return strcmp(vehicle, "car") == 0 ? "the car" : "the vehicle";
}

const char *keys_text(const Chapter *chapter, size_t role) {
    Shown keys = {0};
    for (size_t i = 0; i < chapter->cohort->session_count; i++)
        shown_note_text(
            &keys, chapter->arena,
            arena_printf(chapter->arena, "“%s”", chapter->cohort->sessions[i]->keys[role]));
    return shown_texts_text(chapter->arena, &keys);
}

static bool shows_vehicle(const Chapter *chapter) {
    return strcmp(parameter_text(chapter, "vehicle"), "none") != 0;
}

void describe_following(const Chapter *chapter, Buffer *text) {
    const char *vehicle = parameter_text(chapter, "vehicle"),
               *road = parameter_text(chapter, "road");
    const char *own = parameter_drawn_text(chapter, "own_speed_mph");
    if (!shows_vehicle(chapter)) {
        buffer_printf(text, "The subject moved at %s along the empty road “%s”. ", own, road);
        return;
    }
    const char *article = strcmp(vehicle, "plow") == 0  ? "a snow"
                          : strcmp(vehicle, "car") == 0 ? "a "
                                                        : "the vehicle ";
    buffer_printf(text, "The subject followed %s%s at %s on the road “%s”, at a gap of %s. ",
                  article, vehicle, parameter_text(chapter, "plow_speed_mph"), road,
                  parameter_drawn_text(chapter, "gap_m"));
    const Shown *a = cohort_shown(chapter->cohort, "own_speed_mph");
    const Shown *b = cohort_shown(chapter->cohort, "plow_speed_mph");
    if (a->count > 0 && (a->low != b->low || a->high != b->high))
        buffer_printf(text, "The subject's own speed was %s, and the gap is that at the onset. ",
                      own);
}

static const char *contrast_place_text(const Chapter *chapter) {
    const Shown *places = cohort_shown(chapter->cohort, "contrast_at");
    if (places->count != 1) return "at the vehicle or at the eye, by condition";
    if (strcmp(places->texts[0], "plow") == 0) return "before the air weakened it";
    return strcmp(places->texts[0], "eye") == 0 ? "at the eye at the onset"
                                                : "held constant at the eye";
}

// A sentence for a parameter that was ever other than `usual`, unless subjects set it themselves.
static void add_if_used(const Chapter *chapter, Buffer *text, const char *parameter, double usual,
                        const char *words) {
    const Shown *shown = cohort_shown(chapter->cohort, parameter);
    if (shown->count > 0 && !(shown->low == usual && shown->high == usual) &&
        chapter->cohort->protocol->task.parameter.info != param_find(parameter))
        buffer_printf(text, "%s %s. ", words, parameter_text(chapter, parameter));
}

static void add_scene(const Chapter *chapter, Buffer *text) {
    static const struct {
        const char *parameter, *words;
    } WHEN_PRESENT[] = {{"snow_mm_h", "snowfall (as water)"},
                        {"rain_mm_h", "rainfall"},
                        {"wind_mps", "wind"},
                        {"plume", "the share of contrast lost to the plume"}};
    buffer_printf(text, "The time was %s and the visibility %s",
                  parameter_text(chapter, "time_of_day"), parameter_text(chapter, "visibility_m"));
    for (size_t i = 0; i < COUNT_OF(WHEN_PRESENT); i++)
        if (cohort_shown(chapter->cohort, WHEN_PRESENT[i].parameter)->high > 0)
            buffer_printf(text, "; %s was %s", WHEN_PRESENT[i].words,
                          parameter_text(chapter, WHEN_PRESENT[i].parameter));
    buffer_add(text, ". ");
    add_if_used(chapter, text, "veil", 0,
                "The share of the surroundings' contrast that a veil took away was");
    add_if_used(chapter, text, "fixation_deg", NAN,
                "A fixation cross stood to the right of straight ahead by");
    if (!shows_vehicle(chapter)) return;
    buffer_printf(text,
                  "The vehicle was %s and %s than the horizon, with a daytime Weber contrast of %s "
                  "%s. Its rear lights were %s. ",
                  parameter_text(chapter, "paint"), parameter_text(chapter, "polarity"),
                  parameter_text(chapter, "contrast"), contrast_place_text(chapter),
                  parameter_text(chapter, "lights"));
    add_if_used(chapter, text, "vehicle_width_m", NAN, "Its width was");
    add_if_used(chapter, text, "lamp_gain", 1, "Every lamp's intensity was multiplied by");
    add_if_used(chapter, text, "luminance_offset", 0, "Its contrast was offset by");
}

static void add_level(const Chapter *chapter, size_t index, size_t level, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    const char *label = cohort->study->factors[index].labels[level];
    const Dimension *dimension = &chapter->layout->dimensions[index];
    if (dimension->param) {
        bool negative = *label == '-' && cohort->study->factors[index].numeric;
        buffer_printf(text, "%s%s%s", level ? ", " : "", negative ? "−" : "", label + negative);
        return;
    }
    buffer_printf(text, "%s%s", level ? "; " : "", label);
    // The lights have been described already.
    const Settings *settings = &cohort->protocol->factors[index].levels[level];
    if (settings->count == 1 && settings->items[0].info->type == PARAM_LIGHTS) return;
    const char *set = bundle_text(chapter, index, level);
    if (*set) buffer_printf(text, ": %s", set);
}

static void add_factor(const Chapter *chapter, size_t index, Buffer *text) {
    const DatasetFactor *factor = &chapter->cohort->study->factors[index];
    const Dimension *dimension = &chapter->layout->dimensions[index];
    const Adaptive *adaptive = chapter->cohort->protocol->adaptive;
    if (adaptive && adaptive->param == dimension->param && dimension->is_change) {
        buffer_add(text, "the direction of the change");
    } else if (factor->level_count > LEVELS_LISTED || factor->labels[0][0] == '{') {
        buffer_printf(text, "%s (%zu levels)", dimension->name, factor->level_count);
    } else {
        buffer_printf(text, "%s (",
                      dimension->is_change ? wording_name(chapter->arena, dimension->key)
                                           : dimension->name);
        for (size_t level = 0; level < factor->level_count; level++)
            add_level(chapter, index, level, text);
        buffer_printf(text, "%s%s)", *dimension->unit ? " " : "", dimension->unit);
    }
    if (dimension->between) buffer_add(text, " between subjects");
    if (strcmp(factor->order, "blocked") == 0) buffer_add(text, " in counterbalanced blocks");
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
    Shown planned = {0};
    for (size_t i = 0; i < cohort->session_count; i++)
        shown_note_number(&planned, cohort->sessions[i]->planned_trials);
    bool just_one = planned.count == 1 && planned.numbers[0] == 1;
    buffer_printf(text, "A session was planned as %s",
                  shown_numbers_text(chapter->arena, &planned, just_one ? "trial" : "trials"));
    if (cohort->protocol->blocks > 1)
        buffer_printf(text, ", shuffled within each of %d blocks", cohort->protocol->blocks);
    else if (!just_one)
        buffer_add(text, " in random order");
    if (cohort->protocol->max_same_answer)
        buffer_printf(text, ", with at most %d in a row that had the same right answer",
                      cohort->protocol->max_same_answer);
    if (cohort->protocol->practice > 0)
        buffer_printf(
            text, ", after %s%s",
            wording_count(chapter->arena, (size_t)cohort->protocol->practice, "practice trial"),
            cohort->protocol->task.feedback ? " with feedback" : "");
    buffer_add(text, ". ");
    if (cohort->protocol->practice_accuracy > 0 && cohort->protocol->max_practice_rounds > 1)
        buffer_printf(text, "Practice was run up to %d times, until %g%% of it was right. ",
                      cohort->protocol->max_practice_rounds,
                      100 * cohort->protocol->practice_accuracy);
    if (cohort->protocol->adaptive) buffer_printf(text, "%s ", tracks_text(chapter));
}

static void add_tests(const Chapter *chapter, Buffer *text) {
    if (chapter->cohort->subject_count == 1) {
        if (chapter->overview[0]->has_intervals)
            buffer_add(text, "Intervals and any Welch tests are over the one subject's trials.");
        return;
    }
    bool within = false, between = false;
    for (size_t i = 0; i < chapter->layout->count; i++)
        if (chapter->layout->varied & factor_set_of(i))
            *(chapter->layout->dimensions[i].between ? &between : &within) = true;
    buffer_add(text, "The 95% intervals of means are Student's, over subjects. ");
    if (within)
        buffer_add(text, "Figures show within-subject (Cousineau–Morey) intervals. Conditions were "
                         "compared by paired t tests with Cohen's dz. ");
    if (between) buffer_add(text, "Groups were compared by Welch tests with Hedges' g. ");
    if (within || between)
        buffer_add(text,
                   "Intervals of effect sizes come from the noncentral distributions. P values "
                   "were Holm-adjusted over all the main comparisons together, and otherwise "
                   "within each measure and direction. Analyses of variance used type III "
                   "sums of squares and the Greenhouse–Geisser correction.");
}

static void add_analysis(const Chapter *chapter, Buffer *text) {
    const Cohort *cohort = chapter->cohort;
    Arena *arena = chapter->arena;
    const size_t *outcomes = cohort->tally.outcomes;
    Buffer reasons = {0};
    if (outcomes[OUTCOME_EARLY] > 0)
        buffer_printf(&reasons, "%s (before the onset or within %g s of it)",
                      wording_count(arena, outcomes[OUTCOME_EARLY], "early response"),
                      cohort->protocol->min_rt_s);
    if (outcomes[OUTCOME_INTERRUPTED] > 0)
        buffer_printf(&reasons, "%s%s", reasons.length ? " and " : "",
                      wording_count(arena, outcomes[OUTCOME_INTERRUPTED], "interrupted attempt"));
    if (reasons.length)
        buffer_printf(text, "We set aside %s; such a trial was shown again up to %s. ",
                      buffer_text(&reasons),
                      wording_count(arena, (size_t)cohort->protocol->max_repeats, "time"));
    buffer_release(&reasons);
    if (cohort_has_exclusion_rules(cohort))
        buffer_printf(text, "The protocol's rules removed any subject with %s, which left out %s. ",
                      exclusion_rules_text(chapter),
                      cohort->removed_count ? wording_count(arena, cohort->removed_count, "subject")
                                            : "nobody");
    chapter->task->describe_measures(chapter, text);
    if (chapter->overview_count > 0) add_tests(chapter, text);
}

static void end_paragraph(const Chapter *chapter, Buffer *text) {
    if (text->length) html_element(chapter->html, "p", "%s", buffer_text(text));
    buffer_clear(text);
}

void section_methods(const Chapter *chapter) {
    if (chapter->cohort->tally.completed == 0) return;
    html_section_begin(chapter->html, "Draft methods", "a paragraph for the paper");
    html_element(chapter->html, "p class=note",
                 "Made from the stored trials, so ranges are those that were shown. Add how "
                 "subjects were recruited, and check it before you use it.");
    buffer_add(chapter->html->out, "<div class=methods>");
    Buffer text = {0};
    add_subjects(chapter, &text);
    add_apparatus(chapter, &text);
    end_paragraph(chapter, &text);
    chapter->task->describe_trial(chapter, &text);
    add_scene(chapter, &text);
    end_paragraph(chapter, &text);
    add_design(chapter, &text);
    end_paragraph(chapter, &text);
    add_analysis(chapter, &text);
    end_paragraph(chapter, &text);
    buffer_add(chapter->html->out, "</div>");
    html_section_end(chapter->html);
    buffer_release(&text);
}
