// Lamps are compared fairly only if the screen passes on the same share of each one's light.
#include "report/sections/sections.h"

#include "world/light/lamp_screen.h"

typedef struct {
    double log_sum, count; // of the trials that know their share
    bool clipped_unknown;  // in a trial from before shares were stored
} LevelLight;

static LevelLight *lights_by_level(const Chapter *chapter, size_t factor) {
    const Cohort *cohort = chapter->cohort;
    LevelLight *levels =
        ARENA_NEW(chapter->arena, LevelLight, cohort->protocol->factors[factor].level_count);
    for (const Observation *o = cohort->observations; o < cohort->observations + cohort->count;
         o++) {
        LevelLight *level = &levels[o->levels[factor]];
        level->clipped_unknown |= isnan(o->lamp_share) && o->attempt.lamps_clipped;
        if (!(o->lamp_share > 0)) continue;
        level->log_sum += log((double)o->lamp_share);
        level->count++;
    }
    return levels;
}

static bool warn_of_factor(Chapter *chapter, size_t index) {
    const DatasetFactor *factor = &chapter->cohort->study->factors[index];
    const LevelLight *levels = lights_by_level(chapter, index);
    double least = INFINITY, most = 0;
    size_t dimmest = 0, brightest = 0;
    bool unknown = false;
    for (size_t i = 0; i < factor->level_count; i++) {
        unknown |= levels[i].clipped_unknown;
        if (levels[i].count == 0) continue;
        double share = exp(levels[i].log_sum / levels[i].count);
        if (share < least) dimmest = i;
        if (share > most) brightest = i;
        least = fmin(least, share);
        most = fmax(most, share);
    }
    bool unmatched = most > LAMPS_MISMATCH_RATIO * least;
    if (unmatched)
        chapter_caution(chapter, "lamps did not match",
                        "The screen clipped some lamps more than others. For each candela, %s gave "
                        "%.0f%% of the light that %s did, so a difference may be one of brightness "
                        "on the screen. \"lamp_gain\": \"fit\" prevents this.",
                        wording_shortened(chapter->arena, factor->labels[dimmest], 60),
                        100 * least / most,
                        wording_shortened(chapter->arena, factor->labels[brightest], 60));
    else if (unknown)
        chapter_caution(chapter, "lamps may not match",
                        "The screen clipped lamps in trials that do not record how much of their "
                        "light was left. “plowlab check” says whether they matched on the screen.");
    return unmatched || unknown;
}

void caution_of_lamps(Chapter *chapter) {
    const Protocol *protocol = chapter->cohort->protocol;
    for (size_t i = 0; i < protocol->factor_count; i++)
        if (protocol->factors[i].level_count > 1 && factor_sets_lamps(&protocol->factors[i]) &&
            warn_of_factor(chapter, i))
            return;
}
