#include "review/review.h"
#include "world/light/lamps.h"

typedef struct {
    Findings *findings;
    bool begun; // the heading is out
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

static void note(Cues *cues, bool applies, const char *text) {
    if (!applies) return;
    if (!cues->begun) findings_result(cues->findings, "\nCues to weigh:");
    cues->begun = true;
    findings_result(cues->findings, "- %s", text);
}

static void note_trap(void *cues, const Review *review, const Trap *trap) {
    note(cues, trap->is_cue, buffer_text(&review->advice));
}

void review_cues(const Design *design, Findings *findings) {
    Cues cues = {.findings = findings};
    review_find_traps(design, true, note_trap, &cues);
    for (size_t i = 0; i < design_condition_count(design); i++) {
        Condition condition = design_condition(design, i);
        compare_lights(&cues, design_stage(design, &condition.farthest).lights);
    }
    note(&cues, cues.lamp_counts_differ,
         "The light configurations differ in their number of lamps.");
    note(&cues, cues.lamp_places_differ,
         "The light configurations differ in where their lamps are.");
    note(&cues, cues.lamp_means_differ, "The light configurations differ in mean intensity.");
}
