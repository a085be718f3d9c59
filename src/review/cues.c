#include "protocol/recipe.h"
#include "review/review.h"
#include "world/light/lamps.h"
#include "world/weather/air.h"

// A bend sharper than 1 km shows enough of the truck's side to rival a small approach.
static const double TELLING_CURVATURE_PER_M = 0.001;

typedef struct {
    bool fog_darkens, bends, bounded_wait, catch_trials;
    bool lamp_counts_differ, lamp_places_differ, lamp_means_differ;
    const Lights *first_lights;
} Cues;

static double mean_candela(const Lights *lights) {
    double sum = 0;
    for (size_t i = 0; i < lights->count; i++) {
        const Lamp *lamp = &lights->lamps[i];
        // A beacon's beam is on the subject for its share of each turn.
        double share = lamp->source == SOURCE_BEACON ? lamp->beam_deg / 360 : 1;
        if (!lamp->only_when_braking)
            sum +=
                lamp->candela * share * flash_mean_level(&lamp->flash, 0, 0, lamp->flash.period_s);
    }
    return sum;
}

static bool has_lamp_at(const Lights *lights, const Lamp *place) {
    for (size_t i = 0; i < lights->count; i++)
        if (lights->lamps[i].right_m == place->right_m && lights->lamps[i].up_m == place->up_m)
            return true;
    return false;
}

static void compare_lights(Cues *cues, const Lights *lights) {
    if (!lights->count) return; // no lamps at all is plainly meant as a control
    if (!cues->first_lights) cues->first_lights = lights;
    const Lights *first = cues->first_lights;
    if (lights == first) return;
    cues->lamp_counts_differ |= lights->count != first->count;
    for (size_t i = 0; i < lights->count; i++)
        cues->lamp_places_differ |= !has_lamp_at(first, &lights->lamps[i]);
    cues->lamp_means_differ |=
        fabs(mean_candela(lights) - mean_candela(first)) > 0.02 * mean_candela(first);
}

static void find_cues(Cues *cues, const Design *design, const Condition *condition) {
    Recipe recipe;
    recipe_init(&recipe, design_protocol(design), condition->levels);
    Stage stage = design_stage(design, &condition->farthest);
    const Params *params = &stage.params;
    const Draw *wait = &recipe.settings[PARAM_AT(foreperiod_s)].draw;
    cues->fog_darkens |= params->contrast_at != CONTRAST_AT_EYE_HELD &&
                         air_transmittance(params->gap_m, params->visibility_m) < 0.5;
    cues->bends |= !road_is_bare(stage.road) &&
                   params->curvature_limit_per_m > TELLING_CURVATURE_PER_M &&
                   !recipe.settings[PARAM_AT(start_m)].is_number;
    cues->bounded_wait |= wait->kind == DRAW_UNIFORM;
    cues->catch_trials |= condition->closest.speed_delta_mph == 0 && params->speed_delta_mph == 0;
    compare_lights(cues, stage.lights);
}

static void note(Findings *findings, bool applies, const char *text, bool *begun) {
    if (!applies) return;
    if (!*begun) findings_result(findings, "\nCues to weigh:");
    *begun = true;
    findings_result(findings, "- %s", text);
}

void review_cues(const Design *design, Findings *findings) {
    Cues cues = {0};
    for (size_t i = 0; i < design_condition_count(design); i++) {
        Condition condition = design_condition(design, i);
        find_cues(&cues, design, &condition);
    }
    bool begun = false;
    note(findings, cues.fog_darkens,
         "In thick air an approaching plow gains contrast faster than it grows.\n"
         "  \"contrast_at\": \"eye-held\" removes that cue.",
         &begun);
    note(findings, cues.bends,
         "A bend shows the truck's side, which widens it as an approach does.\n"
         "  \"curvature_limit_per_m\": 0.001 keeps trials to gentle ones.",
         &begun);
    note(findings, cues.bounded_wait && !cues.catch_trials,
         "With a uniform wait, \"nothing yet\" comes to mean \"withdrawing\".\n"
         "  An exponential foreperiod_s, or 0 among the speed changes, prevents that.",
         &begun);
    note(findings, cues.lamp_counts_differ,
         "The light configurations differ in their number of lamps.", &begun);
    note(findings, cues.lamp_places_differ,
         "The light configurations differ in where their lamps are.", &begun);
    note(findings, cues.lamp_means_differ, "The light configurations differ in mean intensity.",
         &begun);
}
