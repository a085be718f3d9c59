// The sections of one cohort's chapter of the report. One with nothing to say adds nothing.
#pragma once

#include "protocol/settings.h"
#include "report/prose/wording.h"
#include "report/sections/comparison.h"

typedef struct {
    Html *html;
    Arena *arena;
    const Dataset *dataset;
    const Cohort *cohort;
    const Layout *layout;
    const Breakdown *conditions;
    Comparison closed, time, accuracy; // over the conditions
} Chapter;

void section_summary(const Chapter *chapter);
void section_distance_closed(const Chapter *chapter);
void section_reaction_time(const Chapter *chapter);
void section_accuracy(const Chapter *chapter);
void section_distributions(const Chapter *chapter);
void section_other_factors(const Chapter *chapter);
void section_tracks(const Chapter *chapter);
void section_psychometric(const Chapter *chapter);
void section_looming(const Chapter *chapter);
void section_subjects(const Chapter *chapter);
void section_quality(const Chapter *chapter);
void section_parameters(const Chapter *chapter);
void section_methods(const Chapter *chapter);

// The values that a parameter took: "45 to 55 m", "day or dusk".
const char *parameter_text(const Chapter *chapter, const char *parameter);
// What one of the researcher's bundles set: "visibility 120 m". Empty if it was never shown.
const char *bundle_text(const Chapter *chapter, size_t factor, size_t level);
const char *speed_changes_text(const Chapter *chapter, bool approach_only); // "5 or 10 mph"
// How the first level that sets a parameter does so, or NULL when no factor sets it.
const Setting *setting_by_factor(const Protocol *protocol, const ParamInfo *info);
// How the adaptive tracks ran, in a few sentences.
const char *tracks_text(const Chapter *chapter);
// "subject" or "simulated subject", ready for wording_count.
const char *subject_noun(const Cohort *cohort);
