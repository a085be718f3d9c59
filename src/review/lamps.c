// What is left of each light configuration on a screen that clips.
#include <string.h>

#include "base/memory.h"
#include "protocol/recipe.h"
#include "review/review.h"
#include "world/light/lamp_screen.h"

enum { MOST_LISTED = 12 };
// Lamps were meant to match when what they ask of the screen is this near. A beam that is a little
// off the eye accounts for a few percent.
static const double MATCHED_RATIO = 1.05;

typedef struct {
    const char *label;
    double least_deg2, most_deg2; // over the conditions that have it
    bool clipped;
} Configuration;

typedef struct {
    const Design *design;
    const Protocol *protocol;
    bool sets_lamps[LIMIT_FACTORS];
    ScreenLight *lights; // of each condition
    Configuration listed[MOST_LISTED + 1];
    size_t listed_count;
    Arena arena;
} LampSurvey;

static void add_label(Buffer *out, const LampSurvey *survey, const Condition *condition) {
    const Protocol *protocol = survey->protocol;
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (survey->sets_lamps[i])
            buffer_printf(out, "%s%s=%s", out->length ? ", " : "", protocol->factors[i].name,
                          protocol_level_label(protocol, i, condition->levels[i]));
    if (!out->length) buffer_add(out, "every trial");
}

static void list(LampSurvey *survey, const Condition *condition, ScreenLight light) {
    Buffer label = {0};
    add_label(&label, survey, condition);
    Configuration *it = survey->listed, *end = it + survey->listed_count;
    while (it < end && strcmp(it->label, label.bytes) != 0) it++;
    if (it == end && survey->listed_count < COUNT_OF(survey->listed)) {
        *end++ = (Configuration){arena_text(&survey->arena, label.bytes), .least_deg2 = INFINITY};
        survey->listed_count++;
    }
    buffer_release(&label);
    if (it == end) return;
    it->least_deg2 = fmin(it->least_deg2, light.shown_deg2);
    it->most_deg2 = fmax(it->most_deg2, light.shown_deg2);
    it->clipped |= light.clipped;
}

static void tell_configurations(const LampSurvey *survey, Findings *findings) {
    findings_add(findings, FINDING_RESULT, "Lamps",
                 "mean light of their faces on the screen, in square degrees of white");
    for (size_t i = 0; i < survey->listed_count && i < MOST_LISTED; i++) {
        const Configuration *it = &survey->listed[i];
        Buffer line = {0};
        buffer_printf(&line, "%s: %.3g", it->label, it->least_deg2);
        if (it->most_deg2 > 1.005 * it->least_deg2) buffer_printf(&line, " to %.3g", it->most_deg2);
        findings_detail(findings, "%s%s", line.bytes, it->clipped ? ", clipped" : "");
        buffer_release(&line);
    }
    if (survey->listed_count > MOST_LISTED) findings_detail(findings, "and more");
    double gain = design_fitted_lamp_gain(survey->design);
    if (!isnan(gain)) findings_detail(findings, "lamp_gain is fitted at %g", gain);
}

typedef struct {
    size_t dimmer, brighter; // conditions
    double share;            // of the brighter one's light that the dimmer one gives
} Mismatch;

static void compare(const LampSurvey *survey, size_t dimmer, size_t brighter, Mismatch *worst) {
    const ScreenLight *a = &survey->lights[dimmer], *b = &survey->lights[brighter];
    bool matched =
        fmax(a->asked_deg2, b->asked_deg2) < MATCHED_RATIO * fmin(a->asked_deg2, b->asked_deg2);
    if (matched && a->shown_deg2 < worst->share * b->shown_deg2)
        *worst = (Mismatch){dimmer, brighter, a->shown_deg2 / b->shown_deg2};
}

// Among conditions that differ only in the level of one factor that sets the lamps.
static Mismatch worst_mismatch(const LampSurvey *survey) {
    Mismatch worst = {.share = 1};
    const Protocol *protocol = survey->protocol;
    size_t count = design_condition_count(survey->design);
    for (size_t factor = 0; factor < protocol->factor_count; factor++)
        for (size_t index = 0; survey->sets_lamps[factor] && index < count; index++)
            for (size_t level = 0; level < protocol->factors[factor].level_count; level++)
                compare(survey, index, review_condition_at_level(protocol, index, factor, level),
                        &worst);
    return worst;
}

static void warn_of_mismatch(const LampSurvey *survey, Mismatch mismatch, Findings *findings) {
    Condition dimmer = design_condition(survey->design, mismatch.dimmer),
              brighter = design_condition(survey->design, mismatch.brighter);
    Buffer dim = {0}, bright = {0}, advice = {0};
    add_label(&dim, survey, &dimmer);
    add_label(&bright, survey, &brighter);
    buffer_printf(&advice,
                  "lamps that match in candela do not match on the screen, which clips them: %s "
                  "gives %.0f%% of the light of %s. Set \"lamp_gain\": \"fit\" under \"trial\".",
                  dim.bytes, 100 * mismatch.share, bright.bytes);
    Recipe recipe;
    recipe_init(&recipe, survey->protocol, dimmer.levels);
    review_warn_at(findings, survey->protocol, recipe.settings[PARAM_AT(lights)].source,
                   advice.bytes);
    buffer_release(&dim);
    buffer_release(&bright);
    buffer_release(&advice);
}

void review_lamps(const Design *design, Findings *findings) {
    size_t count = design_condition_count(design);
    LampSurvey survey = {design, design_protocol(design), .lights = NEW(ScreenLight, count)};
    for (size_t i = 0; i < survey.protocol->factor_count; i++)
        survey.sets_lamps[i] = factor_sets_lamps(&survey.protocol->factors[i]);
    bool any_lit = false;
    for (size_t i = 0; i < count; i++) {
        Condition condition = design_condition(design, i);
        Stage stage = design_stage(design, &condition.typical);
        survey.lights[i] = lamps_screen_light(&stage);
        any_lit |= survey.lights[i].asked_deg2 > 0;
        list(&survey, &condition, survey.lights[i]);
    }
    if (any_lit) tell_configurations(&survey, findings);
    Mismatch worst = worst_mismatch(&survey);
    if (worst.share * LAMPS_MISMATCH_RATIO < 1) warn_of_mismatch(&survey, worst, findings);
    free(survey.lights);
    arena_release(&survey.arena);
}
